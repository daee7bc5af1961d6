package masks

import (
	"math"
	"slices"

	"xrph/xrphcore"
)

// maxTallies bounds the memory of a survey. Further values share one tally.
const maxTallies = 1 << 17

// A tally counts the pixels of one value.
type tally struct {
	pixel
	pixels, border int64
	// Pairs of neighbours, across and down: both of this value, or the other of a different value
	// that is not the backdrop.
	alike, unlike int64
	diagonal      int64 // pairs of this value that meet at a corner alone
}

func (t *tally) absorb(other *tally) {
	t.pixels, t.alike, t.unlike = t.pixels+other.pixels, t.alike+other.alike, t.unlike+other.unlike
}

// A survey says which values an image holds and how they lie. Tallies leave out hidden pixels.
type survey struct {
	tallies         []*tally // in order of appearance
	byID            map[int64]*tally
	overflow        tally
	least, greatest pixel   // by level, then by id
	tinted          bool    // some pixel is not grey
	fractional      bool    // some value cannot number a label
	offWhole        float64 // the furthest that a level is from a whole number

	border, hidden int64

	leastAlpha, greatestAlpha float64
	clearBorder               int64   // wholly transparent pixels on the border
	opaque                    []int64 // the first three values that are not wholly transparent
}

func newSurvey(size xrphcore.Size) *survey {
	return &survey{byID: map[int64]*tally{}, border: borderSize(size), leastAlpha: math.Inf(1), greatestAlpha: math.Inf(-1)}
}

func (p pixel) below(q pixel) bool { return p.level < q.level || p.level == q.level && p.id < q.id }

// add counts some pixels of one value, and returns their tally.
func (s *survey) add(p pixel, pixels, border int64) *tally {
	s.addAlpha(p, border)
	if p.hidden() {
		s.hidden += pixels
		return new(tally)
	}
	t := s.byID[p.id]
	if t == nil {
		t = s.meet(p)
	}
	t.pixels, t.border = t.pixels+pixels, t.border+border
	return t
}

func (s *survey) addAlpha(p pixel, border int64) {
	s.leastAlpha, s.greatestAlpha = min(s.leastAlpha, p.alpha), max(s.greatestAlpha, p.alpha)
	if p.alpha == 0 {
		s.clearBorder += border
	} else if len(s.opaque) < 3 && !slices.Contains(s.opaque, p.id) {
		s.opaque = append(s.opaque, p.id)
	}
}

// meet takes note of a value that has no tally yet.
func (s *survey) meet(p pixel) *tally {
	if len(s.tallies) == 0 || p.below(s.least) {
		s.least = p
	}
	if len(s.tallies) == 0 || s.greatest.below(p) {
		s.greatest = p
	}
	s.tinted, s.fractional = s.tinted || p.tinted, s.fractional || !p.whole
	s.offWhole = max(s.offWhole, math.Abs(p.level-math.Round(p.level)))
	if len(s.tallies) == maxTallies {
		return &s.overflow
	}
	t := &tally{pixel: p}
	s.tallies, s.byID[p.id] = append(s.tallies, t), t
	return t
}

// mostPixels returns a bound on the pixels that are inside.
func (s *survey) mostPixels(inside func(pixel) bool) int64 {
	pixels := s.overflow.pixels
	for _, t := range s.tallies {
		if inside(t.pixel) {
			pixels += t.pixels
		}
	}
	return pixels
}

func (s *survey) levels() scale { return scale{s.least.level, s.greatest.level} }

// frame returns the value that covers over two thirds of the border, or nil.
func (s *survey) frame() *tally {
	for _, t := range s.tallies {
		if 3*t.border > 2*s.border {
			return t
		}
	}
	return nil
}

func (d *decoded) survey(v view) (*survey, error) {
	s := newSurvey(d.size)
	var backdrop int64 // a guess at the background, whose contact with a value says nothing
	var tallies, talliesAbove []*tally
	return s, d.eachSpans(v, func(spans, above []span, y, z int) error {
		if y == 0 && z == 0 {
			backdrop = slices.MaxFunc(spans, func(a, b span) int { return (a.end - a.start) - (b.end - b.start) }).id
		}
		tallies, talliesAbove = talliesAbove[:0], tallies
		touch := func(a, b *span, ta, tb *tally, pairs int64) {
			switch {
			case a.hidden() || b.hidden():
			case a.id == b.id:
				ta.alike += pairs
			case a.id != backdrop && b.id != backdrop:
				ta.unlike, tb.unlike = ta.unlike+pairs, tb.unlike+pairs
			}
		}
		for i := range spans {
			sp := &spans[i]
			t := s.add(sp.pixel, int64(sp.end-sp.start), borderPixels(d.size, sp.start, sp.end, y, z))
			t.alike += int64(sp.end - sp.start - 1)
			if i > 0 {
				touch(sp, &spans[i-1], t, tallies[i-1], 1)
			}
			tallies = append(tallies, t)
		}
		overlaps(spans, above, func(i, j int, columns int64) {
			touch(&spans[i], &above[j], tallies[i], talliesAbove[j], columns)
			if i+1 == len(spans) || spans[i].end != above[j].end || spans[i].id == above[j].id {
				return
			}
			if spans[i+1].id == above[j].id {
				talliesAbove[j].diagonal++
			}
			if spans[i].id == above[j+1].id {
				tallies[i].diagonal++
			}
		})
		return nil
	})
}
