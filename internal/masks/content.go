package masks

import "xrph/internal/raster"

// content is what an image holds that has more than two values and no labels.
type content int

const (
	photograph content = iota
	nearlyTwo          // soft edges, noise or a stray grey
	blurred            // two values, with edges so wide that the cut matters
)

// flat reports whether the pixels mostly lie beside their own value or the background, as those of
// labels do, however thin. Those of soft edges, noise and photographs lie beside other values.
func (t tally) flat() bool { return 2*t.alike >= 3*t.unlike }

// patchy reports whether the pixels form patches: a line has fewer neighbouring pairs than pixels.
func (t tally) patchy() bool { return t.alike > t.pixels }

// bodies returns the commonest value on each side of midway, which would be the two of a mask, and
// the sum of all others.
func (s *survey) bodies() (low, high *tally, rest tally) {
	low, high, rest = new(tally), new(tally), s.overflow
	for _, t := range s.tallies {
		if t.level <= s.midway() && t.pixels > low.pixels {
			low = t
		} else if t.level > s.midway() && t.pixels > high.pixels {
			high = t
		}
	}
	for _, t := range s.tallies {
		if t != low && t != high {
			rest.absorb(t)
		}
	}
	return low, high, rest
}

// holdsRegions reports whether the values are labels.
func (s *survey) holdsRegions(l raster.Layout) bool {
	if l.Lossy {
		return false
	}
	// Nobody draws soft edges between 0 and 15 when there is room for 255.
	if !s.fractional && !s.tinted && s.greatest.level-s.least.level < 16 && (l.Kind == raster.Float || l.White() > 16) {
		return true
	}
	low, high, rest := s.bodies()
	stray := !s.tinted && !rest.patchy() && 20*rest.pixels <= min(low.pixels, high.pixels)
	return rest.flat() && !stray
}

// holdsThirdTone reports whether a flat patch lies in the middle half of the range.
func (s *survey) holdsThirdTone() bool {
	for _, t := range s.tallies {
		if at := s.position(t.level); at > 0.25 && at < 0.75 && t.pixels >= 64 && t.patchy() && t.flat() {
			return true
		}
	}
	return false
}

// shades tells a mask with soft edges or noise from a photograph, by how empty the middle half of
// its range is.
func (s *survey) shades(h histogram, lossy bool) content {
	var low, middle, high, lowest, highest int64
	for _, b := range h {
		at := s.position(b.level)
		switch {
		case at <= 0.25:
			low += b.pixels
		case at >= 0.75:
			high += b.pixels
		default:
			middle += b.pixels
		}
		if at <= 1.0/16 {
			lowest += b.pixels
		} else if at >= 15.0/16 {
			highest += b.pixels
		}
	}
	_, _, rest := s.bodies()
	lesser, peak := min(low, high), min(lowest, highest)
	saturated := 2*(lowest+highest) >= low+middle+high
	switch {
	case s.greatest.level == s.least.level, lossy && s.greatest.level-s.least.level < 32:
		return photograph // the noise is as great as the contrast
	case rest.pixels > 100*lesser:
		return photograph // a few hot pixels have stretched the range
	case s.holdsThirdTone():
		return photograph // labels with soft edges or noise
	case 4*middle <= lesser, saturated && middle <= peak:
		return nearlyTwo
	case saturated && middle <= 3*peak:
		return blurred
	}
	return photograph
}
