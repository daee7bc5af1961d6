package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"xrph/internal/input/geometry"
	"xrph/internal/input/raster"
	"xrph/schemas"
)

// unitOf also knows the pixels of a run that has no unit column, by their spacing of 1.
func unitOf(row *schemas.Specimen) string {
	switch {
	case row.Unit != nil:
		return *row.Unit
	case slices.ContainsFunc(geometry.Of(row).Spacing, func(side float64) bool { return side != 1 }):
		return ""
	}
	return "px"
}

// commonUnit returns the unit of length that most objects have, in the first run that has any.
func (c collection) commonUnit() string {
	for _, from := range c {
		counts := maps.Clone(from.units)
		maps.DeleteFunc(counts, func(unit string, _ int) bool { return !raster.IsUnit(unit) })
		if len(counts) > 0 {
			return slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b string) int { return counts[a] - counts[b] })
		}
	}
	return ""
}

// unitIn returns the size of the common unit in the object's own, or 1 if there is no converting.
func (o *object) unitIn(common string) float64 {
	if raster.IsUnit(o.unit) {
		return raster.Length{Number: 1, Unit: common}.In(o.unit)
	}
	return 1
}

// unitWarning says which units are compared as bare numbers, if more than one is.
func (c collection) unitWarning(common string) string {
	counts := map[string]int{}
	for _, from := range c {
		for unit, n := range from.units {
			if raster.IsUnit(unit) {
				unit = common
			}
			counts[cmp.Or(unit, "an unnamed unit")] += n
		}
	}
	if len(counts) < 2 {
		return ""
	}
	var parts []string
	for _, unit := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d in %s", counts[unit], unit))
	}
	return fmt.Sprintf("the objects' units cannot be converted (%s), so their radii were compared as bare numbers: "+
		"add --normalise size, or run again with --spacing and --unit", strings.Join(parts, ", "))
}
