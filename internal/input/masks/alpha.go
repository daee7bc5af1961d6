package masks

import (
	"slices"

	"xrph/internal/input/raster"
)

func (d *decoded) hasAlpha() bool {
	return d.Channels%2 == 0 || d.Clear != nil || slices.ContainsFunc(d.Palette, func(c raster.Colour) bool { return c.A < 255 })
}

// shapedByAlpha reports whether transparency surrounds the shape, or is all that the image holds.
func (s *survey) shapedByAlpha() bool {
	if len(s.tallies) == 1 {
		return s.leastAlpha < s.greatestAlpha || s.greatestAlpha == 0
	}
	oneShade := s.least.level == s.greatest.level // a palette lists one colour again for each alpha
	return s.leastAlpha < s.greatestAlpha && (oneShade || s.clearBorder > 0 && 3*s.clearBorder >= s.border)
}

// alphaCut is midway between the least and the greatest alpha, or 0 if they are the same.
func (s *survey) alphaCut() float64 {
	if s.leastAlpha == s.greatestAlpha {
		return 0
	}
	return (s.leastAlpha + s.greatestAlpha) / 2
}

// readAlpha takes the shape from the alpha channel.
func (r *reader) readAlpha() error {
	stored := r.seen
	cut, err := r.alphaThreshold()
	if err != nil {
		return err
	}
	r.view, r.result.Foreground, r.result.Threshold = asAlpha, alpha, &cut
	if err := r.paint(func(p pixel) bool { return p.level > cut }); err != nil {
		return err
	}
	switch {
	case stored.leastAlpha > cut:
		r.warn(warnFull)
	case r.Foreground == alpha:
	case len(stored.opaque) == 2:
		r.warn(warnTwoTones)
	case len(stored.opaque) > 2 && stored.holdsRegions(r.decoded.Layout):
		r.warn(warnLabels)
	case 3*r.painted.border() > 2*r.seen.border:
		r.warn(warnOpaque)
	}
	return r.checkPainted()
}

func (r *reader) alphaThreshold() (float64, error) {
	if cut, numeric := r.number(); numeric {
		return cut, nil
	}
	if r.Threshold == auto || r.seen.leastAlpha == r.seen.greatestAlpha {
		return r.seen.alphaCut(), nil
	}
	if err := r.look(asAlpha); err != nil {
		return 0, err
	}
	h, err := r.decoded.histogram(r.seen, r.view)
	if err != nil {
		return 0, err
	}
	return h.otsu(), nil
}
