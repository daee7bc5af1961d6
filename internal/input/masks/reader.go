package masks

import (
	"math"
	"slices"

	"xrph/internal/input/raster"
)

// A reader applies the rules to one image.
type reader struct {
	Options
	file    *File
	decoded *decoded
	source  source
	painted painting // what the rules last took for the shape
	result  *Reading

	view   view    // how the pixels are looked at
	seen   *survey // through view
	cutOut bool    // transparency gives the shape, or surrounds it
}

// newReader decodes an image and surveys its values.
func (f *File) newReader(image raster.Image) (*reader, error) {
	d, err := f.options.decode(image)
	if err != nil {
		return nil, err
	}
	r := &reader{Options: f.options, file: f, decoded: d}
	r.result = &Reading{Size: r.decoded.size}
	if r.Foreground == alpha && !r.decoded.hasAlpha() {
		return nil, errNoAlpha
	}
	if r.decoded.holdsClasses() {
		return nil, errClasses
	}
	if r.source, err = f.access(r.decoded); err != nil {
		return nil, err
	}
	return r, r.chooseView()
}

func (r *reader) warn(warning string) {
	if !slices.Contains(r.result.Warnings, warning) {
		r.result.Warnings = append(r.result.Warnings, warning)
	}
}

func (r *reader) look(v view) (err error) {
	r.view = v
	r.seen, err = r.source.survey(v)
	return err
}

// chooseView hides what is transparent around a shape, and rounds labels that are nearly whole.
func (r *reader) chooseView() error {
	if err := r.look(asStored); err != nil {
		return err
	}
	if r.seen.hidden > 0 {
		r.warn(warnNaN)
	}
	r.cutOut = r.Foreground == alpha || !r.byStoredValues() && r.seen.shapedByAlpha()
	switch {
	case r.byAlpha():
	case r.cutOut:
		return r.look(opaqueOver(r.seen.alphaCut()))
	case r.nearlyWhole():
		r.warn(warnRounded)
		return r.look(rounded)
	}
	return nil
}

func (r *reader) byAlpha() bool {
	return r.cutOut && !r.Labels && !r.choosesLabels() && (r.Foreground == auto || r.Foreground == alpha)
}

// nearlyWhole reports whether the values are labels that resampling has moved off whole numbers.
// Unless labels are asked for, a mask of two values or of probabilities is left as it is.
func (r *reader) nearlyWhole() bool {
	s := r.seen
	if !s.fractional || r.decoded.Channels > 1 || r.Threshold != auto || s.offWhole > 0.05+1e-6 ||
		math.Round(s.least.level) == 0 && math.Round(s.greatest.level) == 0 {
		return false
	}
	return r.Labels || r.choosesLabels() || !r.byStoredValues() && len(s.tallies) > 2 && !s.withinUnit()
}

func (r *reader) read() error {
	switch {
	case r.choosesLabels(), r.Labels && r.Foreground == nonzero && r.numbered():
		return r.readChosen()
	case r.byAlpha():
		return r.readAlpha()
	case r.Labels:
		return r.readLabels()
	}
	return r.readMask()
}

func (r *reader) readMask() error {
	d, err := r.divide()
	if err != nil {
		return err
	}
	if err := r.takeSide(d); err != nil {
		return err
	}
	return r.checkPainted()
}

func (r *reader) paint(inside func(pixel) bool) (err error) {
	r.painted, err = r.source.paint(func(p pixel) bool {
		p = r.view(p)
		return !p.hidden() && inside(p)
	})
	return err
}
