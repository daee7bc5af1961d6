package transforms

import (
	"cmp"
	"fmt"
	"math"

	"xrph/internal/input/geometry"
	"xrph/pipeline"
	"xrph/schemas"
	"xrph/xrphcore"
)

type ringOptions struct {
	Views      int     `yaml:"views" doc:"the number of centres"`
	Reach      float64 `yaml:"reach" doc:"their distance from the object's centre, in radii of gyration"`
	Filtration string  `yaml:"filtration" doc:"exact, or the paper's vertex approximation (2D, square pixels)"`
	Tolerance  float64 `yaml:"tolerance" doc:"drop Ord and Rel intervals no longer than this"`
}

type heightsOptions struct {
	Views     int     `yaml:"views" doc:"the number of directions"`
	Tolerance float64 `yaml:"tolerance" doc:"drop Ord and Rel intervals no longer than this"`
}

func init() {
	pipeline.Table[ringOptions, *xrphcore.Boundary, schemas.Ring]{
		Name:     "ring",
		Doc:      "A row for each interval of each object, from each of a ring of centres.",
		Defaults: ringOptions{Views: 32, Reach: 2.5, Filtration: "exact"},
		Check:    ringOptions.check,
		Run:      ringRows,
	}.Register()
	pipeline.Table[heightsOptions, *xrphcore.Boundary, schemas.Height]{
		Name:     "heights",
		Doc:      "A row for each interval of each object, under the height in each of many directions.",
		Defaults: heightsOptions{Views: 32},
		Check:    heightsOptions.check,
		Run:      heightRows,
	}.Register()
}

// maxViews stops a slip of the finger from filling memory, where an object's rows wait together.
const maxViews = 4096

func checkViews(views int) error {
	if views < 1 || views > maxViews {
		return fmt.Errorf("the number of views, %d, must be from 1 to %d", views, maxViews)
	}
	return nil
}

func (o ringOptions) check() error {
	if !(o.Reach > 0) || math.IsInf(o.Reach, 0) {
		return fmt.Errorf("the reach %v must be a positive number", o.Reach)
	}
	return cmp.Or(checkViews(o.Views), persistOptions{o.Filtration}.check(), toleranceOptions{o.Tolerance}.check())
}

func (o heightsOptions) check() error {
	return cmp.Or(checkViews(o.Views), toleranceOptions{o.Tolerance}.check())
}

func ringRows(specimen schemas.Specimen, o ringOptions, boundary *xrphcore.Boundary) ([]schemas.Ring, error) {
	about := geometry.Of(&specimen).Radial()
	about.Vertex = o.Filtration == "vertex"
	views := make([]view, o.Views)
	for k, radial := range boundary.Shape().Ring(about, o.Views, o.Reach) {
		signed, err := boundary.Persist(radial)
		if err != nil {
			return nil, fmt.Errorf("view %d of the ring: %w", k, err)
		}
		views[k] = newView(radial.Centre, signed.Reconstruct(o.Tolerance))
	}
	return viewRows[schemas.Ring](&specimen, views), nil
}

func heightRows(specimen schemas.Specimen, o heightsOptions, boundary *xrphcore.Boundary) ([]schemas.Height, error) {
	about := geometry.Of(&specimen).Radial()
	views := make([]view, o.Views)
	for k, u := range xrphcore.Directions(boundary.Shape().Size().Dims(), o.Views) {
		intervals, err := boundary.Heights(xrphcore.Height{Centre: about.Centre, Spacing: about.Spacing, Direction: u}, o.Tolerance)
		if err != nil {
			return nil, err
		}
		views[k] = newView(u, intervals)
	}
	return viewRows[schemas.Height](&specimen, views), nil
}

// A view is a barcode, with the centre or the direction that gave it.
type view struct {
	from      xrphcore.Point
	intervals []xrphcore.Interval
}

// newView copies the intervals, to let go of the room for those that the tolerance dropped.
func newView(from xrphcore.Point, intervals []xrphcore.Interval) view {
	return view{from, append([]xrphcore.Interval(nil), intervals...)}
}

func viewRows[Row schemas.Ring | schemas.Height](specimen *schemas.Specimen, views []view) []Row {
	total := 0
	for _, v := range views {
		total += len(v.intervals)
	}
	rows := make([]Row, 0, total)
	for k, v := range views {
		row := schemas.View{View: int32(k), ViewX: v.from.X, ViewY: v.from.Y}
		if specimen.Depth != nil {
			row.ViewZ = new(v.from.Z)
		}
		for i := range v.intervals {
			row.Interval = intervalRow(specimen, &v.intervals[i])
			rows = append(rows, Row(row))
		}
	}
	return rows
}
