package masks

import (
	"errors"
	"math"
	"slices"

	"xrph/internal/input/raster"
)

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
	midway := s.levels().midway()
	for _, t := range s.tallies {
		if t.level <= midway && t.pixels > low.pixels {
			low = t
		} else if t.level > midway && t.pixels > high.pixels {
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

// holdsRegions reports whether the values lie as labels do.
func (s *survey) holdsRegions(l raster.Layout) bool {
	if l.Lossy {
		return false
	}
	// Nobody draws soft edges between 0 and 15 when there is room for 255.
	if !s.fractional && !s.tinted && s.levels().length() < 16 && (l.Kind == raster.Float || l.White() > 16) {
		return true
	}
	low, high, rest := s.bodies()
	stray := !s.tinted && !rest.patchy() && 20*rest.pixels <= min(low.pixels, high.pixels)
	return rest.flat() && !stray || len(s.tallies) <= fewValues && slices.ContainsFunc(s.tallies, func(t *tally) bool {
		return t != low && t != high && t.thinClass(len(s.tallies))
	})
}

// fewValues is more than the classes of most segmentations, and fewer than the greys of a soft edge.
const fewValues = 16

// thinClass reports whether the pixels form lines, as neurites do, and are no specks. A line that
// hugs a body is its soft edge, unless the image has no other value.
func (t tally) thinClass(values int) bool {
	lines := t.pixels >= 4 && !t.patchy() && 3*(t.alike+t.diagonal) >= 2*t.pixels
	return lines && (2*t.unlike <= t.pixels || values == 3 && t.pixels >= 8)
}

// holdsLabels reports whether an image of more than two values holds labels. Data has no stray greys.
func (r *reader) holdsLabels() bool {
	return !r.isPicture() && !r.decoded.Lossy && len(r.seen.tallies) <= 4 || r.seen.holdsRegions(r.decoded.Layout)
}

// withinUnit reports whether all values are from 0 to 1, give or take rounding.
func (s *survey) withinUnit() bool { return s.least.level >= -1e-3 && s.greatest.level <= 1+1e-3 }

// holdsProbabilities reports whether the values are floats from 0 to 1 that are no labels. Labels
// that were scaled to that range are few and flat, and have 0 for their background.
func (r *reader) holdsProbabilities() bool {
	s := r.seen
	if r.decoded.Kind != raster.Float || r.decoded.Channels > 1 || !s.fractional || !s.withinUnit() {
		return false
	}
	if s.byID[0] == nil {
		return len(s.tallies) > 1 || s.least.level <= 0.5
	}
	_, _, rest := s.bodies()
	return len(s.tallies) > 3 && (len(s.tallies) > 2*fewValues || !rest.flat() || !rest.patchy())
}

var errNoClasses = errors.New("the channels do not sum to 1")

// holdsClasses reports whether the channels are floats that sum to 1 in every pixel.
func (d *decoded) holdsClasses() bool {
	if d.Kind != raster.Float || d.Channels == 1 {
		return false
	}
	err := d.rows(func(row []byte) error {
		for pixel := range slices.Chunk(row, d.pixelBytes) {
			sum := 0.0
			for sample := range slices.Chunk(pixel, d.Bits/8) {
				sum += d.Value(sample)
			}
			if math.Abs(sum-1) > 0.02 {
				return errNoClasses
			}
		}
		return nil
	})
	return err == nil
}

// tones returns the two levels of a mask with soft edges or noise: the least and the greatest,
// unless JPEG ringing has overshot a flat body by much.
func (s *survey) tones() scale {
	all := s.levels()
	tones := all
	low, high, _ := s.bodies()
	if low.patchy() && all.position(low.level) > 1.0/16 {
		tones.low = low.level
	}
	if high.patchy() && all.position(high.level) < 15.0/16 {
		tones.high = high.level
	}
	if tones.length() < all.length()/2 {
		return all
	}
	return tones
}

// holdsThirdTone reports whether there is a flat patch that is well apart from both tones.
func (s *survey) holdsThirdTone(tones scale) bool {
	return slices.ContainsFunc(s.tallies, func(t *tally) bool {
		return math.Abs(tones.position(t.level)-0.5) < 0.4 && t.pixels >= 64 && t.patchy() && t.flat()
	})
}

// within counts the pixels whose position on a scale is from from to to.
func (h histogram) within(s scale, from, to float64) (pixels int64) {
	for _, b := range h {
		if at := s.position(b.level); from <= at && at <= to {
			pixels += b.pixels
		}
	}
	return pixels
}

// shades tells a mask with soft edges or noise from a photograph, by how empty the middle half of
// its range is.
func (s *survey) shades(h histogram, lossy bool) content {
	tones := s.tones()
	if tones.length() == 0 || lossy && tones.length() < 24 {
		return photograph // the noise is as great as the contrast
	}
	low, high, all := h.within(tones, 0, 0.25), h.within(tones, 0.75, 1), h.within(tones, 0, 1)
	lowest, highest := h.within(tones, 0, 1.0/16), h.within(tones, 15.0/16, 1)
	middle, saturated := all-low-high, 2*(lowest+highest) >= all
	switch _, _, rest := s.bodies(); {
	case rest.pixels > 100*min(low, high):
		return photograph // a few hot pixels have stretched the range
	case s.holdsThirdTone(tones):
		return photograph // labels with soft edges or noise
	case 4*middle <= min(low, high), saturated && middle <= min(lowest, highest):
		return nearlyTwo
	case saturated && middle <= 3*min(lowest, highest):
		return blurred
	}
	return photograph
}
