// Package report turns a finished run into one self-contained HTML page.
package report

import (
	"context"
	"slices"

	"xrph/internal/pictures/plot"
	"xrph/internal/runfolder"
	"xrph/schemas"
)

// Limits keep the page of a large run small enough to open.
type Limits struct {
	Drawn  int // objects with pictures
	Listed int // rows without a message; as many again may have one
}

// DefaultLimits returns the limits of `xrph report`.
func DefaultLimits() Limits { return Limits{Drawn: 10_000, Listed: 50_000} }

// A Report is a page, and what it holds.
type Report struct {
	HTML   []byte
	Listed int64 // rows of the specimens table that have a card
	Drawn  int64 // cards with pictures
	Bare   int64 // those of them whose shape could not be redrawn
	Mapped int64 // those of them on the map
}

// Build makes the report of a run. It calls progress as the shapes are redrawn.
func Build(ctx context.Context, run *runfolder.Folder, limits Limits, progress func(done, total int)) (*Report, error) {
	detail := detailFor(min(run.Counts.OK, int64(limits.Drawn)))
	g := gallery{room: limits, roomForMessages: limits.Listed, bars: detail.bars, sholl: hasSignatures(run)}
	for shard := range run.Shards {
		if err := g.read(ctx, run, shard); err != nil {
			return nil, err
		}
	}
	if err := redraw(ctx, run.Graph, g.drawn, detail.shape, progress); err != nil {
		return nil, err
	}
	report := &Report{Listed: int64(len(g.listed)), Drawn: int64(len(g.drawn))}
	for _, o := range g.drawn {
		if o.shape == nil {
			report.Bare++
		}
	}
	mapped, err := collectionOf(ctx, run, g.listed)
	if err != nil {
		return nil, err
	}
	if mapped != nil {
		report.Mapped = int64(len(mapped.Points))
	}
	report.HTML, err = render(contentOf(run, g.listed, mapped, report))
	return report, err
}

type detail struct {
	bars  int
	shape plot.Detail
}

// detailFor makes pictures coarser as they get more numerous.
func detailFor(pictures int64) detail {
	switch {
	case pictures <= 500:
		return detail{60, plot.Detail{Corners: 5000, Pixels: 560}}
	case pictures <= 2500:
		return detail{40, plot.Detail{Corners: 800, Pixels: 280}}
	}
	return detail{20, plot.Detail{Corners: 250, Pixels: 128}}
}

// An object is a row of the specimens table, with its pictures if it gets any.
type object struct {
	row     schemas.Specimen
	barcode *plot.Barcode
	shape   *plot.Silhouette
	noShape string // why a drawn object has no shape

	signature []float32
	sholl     sampledSholl
}

// A gallery takes a run's objects in order, while it has room. Rows with a message have room of
// their own, so that a failure late in a large run can still be found.
type gallery struct {
	room            Limits
	roomForMessages int
	bars            int
	sholl           bool // whether profiles are wanted

	listed, drawn []*object
}

func (g *gallery) read(ctx context.Context, run *runfolder.Folder, shard int) error {
	rows, err := runfolder.Shard[schemas.Specimen](ctx, run, "specimens", shard)
	if err != nil {
		return err
	}
	var intervals []schemas.Interval
	if g.room.Drawn > 0 && hasIntervals(run) {
		if intervals, err = runfolder.Shard[schemas.Interval](ctx, run, "intervals", shard); err != nil {
			return err
		}
	}
	first := len(g.drawn)
	for _, row := range rows {
		g.add(row, intervals)
	}
	if err := readSignatures(ctx, run, shard, g.drawn[first:]); err != nil {
		return err
	}
	return ctx.Err()
}

func hasIntervals(run *runfolder.Folder) bool { return slices.Contains(run.Tables, "intervals") }

func (g *gallery) add(row schemas.Specimen, intervals []schemas.Interval) {
	room := &g.room.Listed
	if row.Message != "" {
		room = &g.roomForMessages
	}
	if *room == 0 {
		return
	}
	*room--
	o := &object{row: row}
	g.listed = append(g.listed, o)
	if row.Status == schemas.StatusOK && g.room.Drawn > 0 {
		g.room.Drawn--
		own := plot.IntervalsOf(row, intervals)
		if g.sholl {
			o.sholl = sampleSholl(own)
		}
		o.barcode = new(plot.Longest(own, g.bars))
		g.drawn = append(g.drawn, o)
	}
}
