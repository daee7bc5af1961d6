package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/dustin/go-humanize"

	"xrph/internal/pictures/plot"
	"xrph/internal/runfolder"
	"xrph/schemas"
	"xrph/xrphcore"
)

// mostNotes is how many kinds of message the top of the page lists.
const mostNotes = 30

// content is all that page.js is given.
type content struct {
	Name    string                    `json:"name"`
	Version string                    `json:"version"`
	Graph   string                    `json:"graph"`
	Counts  schemas.Counts            `json:"counts"`
	Notes   []schemas.Note            `json:"notes"`
	Caveats []string                  `json:"caveats"` // what the page leaves out
	Colours map[xrphcore.Class]string `json:"colours"`
	Cards   []card                    `json:"cards"`

	Collection *collection `json:"collection,omitempty"`
}

type card struct {
	ID      string            `json:"id"`
	Object  int64             `json:"object,string,omitempty"` // a label may not fit a JavaScript number
	Status  string            `json:"status"`
	Message string            `json:"message,omitempty"`
	Meta    map[string]string `json:"meta,omitempty"`
	Facts   string            `json:"facts,omitempty"`
	Barcode *barcode          `json:"barcode,omitempty"`
	Shape   *shape            `json:"shape,omitempty"`
	Remark  string            `json:"remark,omitempty"` // on the shape, or on its absence
}

type barcode struct {
	plot.Axis
	Unit    string `json:"unit"`
	Caption string `json:"caption"`
	Bars    []bar  `json:"bars"`
}

// A bar is its class, degree, birth and death, and then the x and y of both ends if there is a
// shape. Field names would double the size of the page.
type bar []any

// A shape is in the units of a [plot.Frame].
type shape struct {
	Path      string    `json:"path,omitempty"`
	HalfPixel []float64 `json:"halfPixel,omitempty"`
	Image     string    `json:"image,omitempty"`
	Blocky    bool      `json:"blocky,omitempty"`
	Box       []float64 `json:"box"`
	Centre    []float64 `json:"centre"`
	Scale     float64   `json:"scale"`
}

func contentOf(run *runfolder.Folder, objects []*object, mapped *collection, report *Report) content {
	c := content{
		Name: run.Location.Base(), Version: run.ProgramVersion, Graph: string(run.Graph), Counts: run.Counts,
		Notes:   append([]schemas.Note{}, run.Notes[:min(len(run.Notes), mostNotes)]...),
		Caveats: caveats(run, report), Colours: plot.Colours(), Cards: make([]card, len(objects)), Collection: mapped,
	}
	for i, o := range objects {
		c.Cards[i] = cardOf(o)
	}
	return c
}

func caveats(run *runfolder.Folder, r *Report) []string {
	all := []string{}
	say := func(applies bool, format string, numbers ...int64) {
		var words []any
		for _, n := range numbers {
			words = append(words, humanize.Comma(n))
		}
		if applies {
			all = append(all, fmt.Sprintf(format, words...))
		}
	}
	say(len(run.Notes) > mostNotes, "Only the first %s of %s kinds of message are listed above. Each card has its own.", mostNotes, int64(len(run.Notes)))
	say(r.Listed < run.Counts.Specimens, "Only %s of the %s specimens are on this page. The specimens table has them all.", r.Listed, run.Counts.Specimens)
	say(r.Drawn < run.Counts.OK, "Only the first %s of the %s measured specimens have pictures.", r.Drawn, run.Counts.OK)
	say(r.Bare > 0, "The shape could not be redrawn for %s of the specimens. Search for “no shape” to see why.", r.Bare)
	say(r.Mapped > 0 && r.Mapped < run.Counts.OK, "The map has %s of the %s measured specimens: those with pictures and a signature, and either images or volumes.", r.Mapped, run.Counts.OK)
	say(!hasIntervals(run), "This run has no intervals table, so there are no barcodes.")
	return all
}

func cardOf(o *object) card {
	c := card{ID: o.row.Specimen, Object: o.row.Object, Status: o.row.Status, Message: o.row.Message, Meta: o.row.Meta, Remark: o.noShape}
	if o.row.Status == schemas.StatusOK {
		c.Facts = plot.Facts(o.row)
	}
	var frame *plot.Frame
	if o.shape != nil {
		frame = new(o.shape.Frame(o.row))
		c.Shape, c.Remark = shapeOf(frame), frame.Remark()
	}
	if b := o.barcode; b != nil && len(b.Bars) > 0 {
		c.Barcode = &barcode{Axis: plot.Axis{End: rounded(b.Axis.End), Step: rounded(b.Axis.Step)}, Unit: plot.Unit(o.row), Caption: b.Caption()}
		for _, v := range b.Bars {
			c.Barcode.Bars = append(c.Barcode.Bars, barOf(v, frame))
		}
	}
	return c
}

func shapeOf(frame *plot.Frame) *shape {
	s := &shape{
		Path: frame.Path, Image: frame.Image, Blocky: frame.Blocky,
		Box: flatten(frame.Box()), Centre: flatten(frame.Centre), Scale: rounded(frame.Scale),
	}
	if s.Path != "" {
		s.HalfPixel = flatten(frame.HalfPixel())
	}
	return s
}

func barOf(v schemas.Interval, frame *plot.Frame) bar {
	b := bar{v.Class, v.Degree, rounded(v.Birth), rounded(v.Death)}
	if frame == nil {
		return b
	}
	birth, death := frame.Ends(v)
	return append(b, math.Round(birth.X), math.Round(birth.Y), math.Round(death.X), math.Round(death.Y))
}

func flatten(spots ...plot.Spot) []float64 {
	var numbers []float64
	for _, s := range spots {
		numbers = append(numbers, rounded(s.X), rounded(s.Y))
	}
	return numbers
}

// rounded keeps five significant digits.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 4, 64), 64)
	return x
}
