package compare

import (
	"context"

	"xrph/internal/runfolder"
	"xrph/schemas"
	"xrph/xrphcore"
)

// A name is the key that joins all tables.
type name struct {
	Specimen string
	Object   int64
}

// bar is the columns of the intervals table that a distance needs.
type bar struct {
	Specimen string  `parquet:"specimen"`
	Object   int64   `parquet:"object"`
	Class    string  `parquet:"class"`
	Degree   int32   `parquet:"degree"`
	Birth    float64 `parquet:"birth"`
	Death    float64 `parquet:"death"`
}

// loadDiagrams reads one shard at a time, so only the compact diagrams add up in memory.
func loadDiagrams(ctx context.Context, run *runfolder.Folder, o Options) (names []name, diagrams []*xrphcore.Diagram, err error) {
	for shard := range run.Shards {
		specimens, err := runfolder.Shard[schemas.Specimen](ctx, run, "specimens", shard)
		if err != nil {
			return nil, nil, err
		}
		bars, err := runfolder.Shard[bar](ctx, run, "intervals", shard)
		if err != nil {
			return nil, nil, err
		}
		intervals, err := byObject(bars, o.Tolerance)
		if err != nil {
			return nil, nil, err
		}
		for _, s := range specimens {
			if scale := scaleOf(s, o); s.Status == schemas.StatusOK && scale > 0 {
				key := name{s.Specimen, s.Object}
				names, diagrams = append(names, key), append(diagrams, xrphcore.NewDiagram(intervals[key], scale))
			}
		}
	}
	return names, diagrams, nil
}

func byObject(bars []bar, tolerance float64) (map[name][]xrphcore.Interval, error) {
	intervals := map[name][]xrphcore.Interval{}
	for _, b := range bars {
		v := xrphcore.Interval{Degree: int(b.Degree)}
		if err := v.Class.UnmarshalText([]byte(b.Class)); err != nil {
			return nil, err
		}
		v.Birth.Radius, v.Death.Radius = b.Birth, b.Death
		if key := (name{b.Specimen, b.Object}); v.Class.Essential() || v.Lifetime() > tolerance {
			intervals[key] = append(intervals[key], v)
		}
	}
	return intervals, nil
}

// scaleOf is 0 for an object of one pixel, which has no size to normalise by.
func scaleOf(s schemas.Specimen, o Options) float64 {
	switch {
	case o.Normalise != "size":
		return 1
	case s.Gyration == nil:
		return 0
	}
	return *s.Gyration
}
