package masks

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"xrph/internal/input/outline"
)

// Outlines is the foreground of a drawing whose file does not record the size of its image.
const Outlines = "outlines"

const (
	warnClipped = "some outlines reach beyond the image, whose corner is at 0, 0, and were cut off there"
	warnFlatten = "the outlines were drawn on several slices or frames, and were laid on one; --objects labels measures each alone"
)

// openDrawings makes a frame of each drawing. No pixel is held, so only the limit on vertices applies.
func openDrawings(drawings []*outline.Drawing, o Options) (*File, error) {
	if !o.takesObjects() {
		return nil, errors.New("the file holds outlines, and no values: drop --threshold and --foreground")
	}
	const perCrossing = 32 // a mark, and half a run before and after runs are joined
	f := &File{options: o, drawings: drawings, starts: []int{0, len(drawings)}}
	for _, d := range drawings {
		if canvas, err := d.Canvas(); err == nil { // Read gives the error
			f.memory = max(f.memory, perCrossing*min(canvas.Crossings, o.MaxVertices))
		}
	}
	return f, nil
}

// readDrawing numbers the objects from 1, in the order of the file.
func (o Options) readDrawing(d *outline.Drawing) (*Reading, error) {
	canvas, err := d.Canvas()
	if err = cmp.Or(d.Fault, err, o.checkFaces(canvas.Crossings)); err != nil {
		return nil, err
	}
	reading := &Reading{Size: canvas.Size, Foreground: labelled, Steps: make([]float64, 2)}
	if d.Width == 0 {
		reading.Foreground = Outlines
	}
	isObject, _ := o.chosen()
	empty, planes := 0, map[outline.Plane]bool{}
	for i, object := range d.Objects {
		if !isObject(int64(i + 1)) {
			continue
		}
		planes[object.Plane] = true
		if runs := canvas.Fill(object); len(runs) > 0 {
			reading.Labels = append(reading.Labels, Label{int64(i + 1), strings.ToValidUTF8(object.Name, "?"), runs})
		} else {
			empty++
		}
	}
	warn := func(due bool, format string, args ...any) {
		if due {
			reading.Warnings = append(reading.Warnings, fmt.Sprintf(format, args...))
		}
	}
	warn(d.PassedOver > 0, "points, lines and other marks without an area were passed over: %d", d.PassedOver)
	warn(empty > 0, "outlines that hold the centre of no pixel were passed over: %d; coordinates must be in pixels", empty)
	warn(canvas.Clipped, warnClipped)
	warn(len(planes) > 1 && !o.Labels, warnFlatten)
	warn(o.wantsVolume(), warnOnePage)
	return reading, o.mergeObjects(reading)
}
