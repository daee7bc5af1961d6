package masks

import (
	"math"
	"slices"
)

// A reader applies the rules to one image.
type reader struct {
	Options
	decoded *decoded
	picture picture
	result  *Reading

	view   view    // how the pixels are looked at
	seen   *survey // through view
	cutOut bool    // view hides transparent pixels
}

func (r *reader) warn(warning string) { r.result.Warnings = append(r.result.Warnings, warning) }

func (r *reader) takeSpacing(spacing []float64) {
	unusable := func(s float64) bool { return !(s > 0) || math.IsInf(s, 0) }
	if len(spacing) == r.result.Size.Dims() && !slices.ContainsFunc(spacing, unusable) {
		r.result.Spacing = slices.Clone(spacing)
	} else if spacing != nil {
		r.warn(warnSpacing)
	}
}

func (r *reader) look(v view) (err error) {
	r.view = v
	r.seen, err = r.picture.survey(v)
	return err
}

func (r *reader) read() error {
	if r.Foreground == alpha && !r.decoded.hasAlpha() {
		return errNoAlpha
	}
	if err := r.look(asStored); err != nil {
		return err
	}
	if r.seen.hidden > 0 {
		r.warn(warnNaN)
	}
	r.cutOut = r.Foreground == alpha || r.seen.shapedByAlpha()
	if r.cutOut && !r.Labels && (r.Foreground == auto || r.Foreground == alpha) {
		return r.readAlpha()
	}
	if r.cutOut {
		if err := r.look(opaqueOver(r.seen.alphaCut())); err != nil {
			return err
		}
	}
	if r.Labels {
		return r.readLabels()
	}
	return r.readMask()
}

func (r *reader) readMask() error {
	if err := r.chooseMask(); err != nil {
		return err
	}
	return r.checkMask()
}

func (r *reader) checkMask() error {
	if mostFaces(r.result.Size) <= r.MaxVertices {
		return nil
	}
	return r.checkFaces(countFaces(r.result.Mask))
}

func (r *reader) chooseMask() error {
	s := r.seen
	cut, numeric := r.number()
	switch {
	case numeric:
		return r.cutAt(cut)
	case len(s.tallies) < 2:
		return r.readUniform()
	case len(s.tallies) == 2 && s.least.level == s.greatest.level:
		return r.orient(func(p pixel) bool { return p.id == s.greatest.id })
	case len(s.tallies) == 2:
		return r.cutAt(s.levels().midway())
	case r.Threshold == auto && s.holdsRegions(r.decoded.Layout):
		return r.mergeLabels()
	}
	h, err := r.decoded.histogram(s, r.view)
	if err != nil {
		return err
	}
	if r.Threshold == otsu {
		return r.cutAt(h.otsu())
	}
	switch s.shades(h, r.decoded.Lossy) {
	case photograph:
		return errPhotograph
	case blurred:
		r.warn(warnBlurred)
	}
	return r.cutAt(s.tones().midway())
}

// readUniform reads an image of one value. Zero and black are empty, unless dark is wanted.
func (r *reader) readUniform() error {
	p := r.seen.least
	full := p.level != 0 && !r.decoded.showsBlack(p)
	r.result.Foreground = bright
	if r.Foreground == dark {
		r.result.Foreground, full = dark, r.decoded.showsBlack(p)
	}
	if full && r.seen.hidden == 0 {
		r.warn(warnFull)
	}
	return r.paint(func(pixel) bool { return full })
}

func (r *reader) cutAt(cut float64) error {
	r.result.Threshold = &cut
	return r.orient(func(p pixel) bool { return p.level > cut != r.decoded.Inverted })
}

// orient makes the bright or the dark side the foreground.
func (r *reader) orient(isBright func(pixel) bool) error {
	if r.Foreground != dark {
		r.result.Foreground = bright
		if err := r.paint(isBright); err != nil || r.Foreground == bright {
			return err
		}
		switch covered := 3 * countBorder(r.result.Mask); {
		case covered <= r.seen.border:
			return nil
		case covered <= 2*r.seen.border:
			r.warn(warnBorder)
			return nil
		case isBright(r.seen.least) && isBright(r.seen.greatest):
			r.warn(warnAllBright)
			return nil
		}
	}
	r.result.Foreground = dark
	return r.paint(func(p pixel) bool { return !isBright(p) })
}

func (r *reader) paint(inside func(pixel) bool) (err error) {
	r.result.Mask, err = r.picture.paint(func(p pixel) bool {
		p = r.view(p)
		return !p.hidden() && inside(p)
	})
	return err
}
