package masks

import "xrph/internal/input/raster"

// A division parts an image's values in two. It does not say which side is the shape.
type division struct {
	upper     func(pixel) bool // the side that is stored as non-zero, or else as the greater values
	shownDark bool             // a viewer shows that side as the darker
	labels    bool             // that side is several labels
	scan      bool             // the values are a grey scan, which a threshold has cut
}

func isNonzero(p pixel) bool { return p.id != 0 }

// divide finds the two sides from the values alone, unless --threshold says where to cut.
func (r *reader) divide() (division, error) {
	s := r.seen
	cut, numeric := r.number()
	switch {
	case r.Threshold == auto && r.byStoredValues():
		return division{upper: isNonzero}, nil
	case r.Threshold == auto && r.holdsProbabilities():
		return r.divideProbabilities()
	case numeric && (len(s.tallies) <= 2 || !r.guessesSide() || r.isPicture()):
		return r.cutAt(cut), nil
	case len(s.tallies) < 2:
		return division{upper: isNonzero, shownDark: r.decoded.showsBlack(s.least) == isNonzero(s.least)}, nil
	case len(s.tallies) == 2:
		return r.divideTwo(), nil
	case r.Threshold == auto && r.holdsLabels():
		return division{upper: isNonzero, labels: true}, nil
	}
	return r.divideShades()
}

func (r *reader) cutAt(cut float64) division {
	r.result.Threshold = &cut
	return division{upper: func(p pixel) bool { return p.level > cut }, shownDark: r.decoded.Inverted}
}

func (r *reader) divideTwo() division {
	low, high := r.seen.least, r.seen.greatest
	if low.level == high.level { // two entries of a palette, or two colours
		return division{upper: func(p pixel) bool { return p.id == high.id }}
	}
	if r.decoded.Kind == raster.Float && low.level == 0 && high.level < 0.1 {
		r.warn(warnFaint)
	}
	d := r.cutAt(r.seen.levels().midway())
	if high.id == 0 { // beside a negative number, or first in a palette
		d.upper, d.shownDark = isNonzero, !d.shownDark
	}
	return d
}

func (r *reader) divideProbabilities() (division, error) {
	h, err := r.decoded.histogram(r.seen, r.view)
	if unit := (scale{0, 1}); len(h) > 0 && 4*h.within(unit, 0.25, 0.75) > h.within(unit, 0, 1) {
		r.warn(warnUnsure)
	}
	return r.cutAt(0.5), err
}

// divideShades cuts an image of many values: a mask with soft edges or noise, or a grey scan.
func (r *reader) divideShades() (d division, err error) {
	s := r.seen
	h, err := r.decoded.histogram(s, r.view)
	if err != nil {
		return d, err
	}
	content := s.shades(h, r.decoded.Lossy)
	switch cut, numeric := r.number(); {
	case numeric:
		d = r.cutAt(cut)
	case r.Threshold == otsu:
		d = r.cutAt(h.otsu())
	case content == photograph:
		return d, errPhotograph
	default:
		if d = r.cutAt(s.tones().midway()); content == blurred {
			r.warn(warnBlurred)
		}
	}
	d.scan = content == photograph && !r.holdsProbabilities() && !r.holdsLabels()
	return d, nil
}
