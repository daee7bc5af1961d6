package plot

import (
	"cmp"
	"math"
	"slices"

	"xrph/schemas"
	"xrph/xrphcore"
)

// What a tour has room for: so many intervals in each view, none shorter than this part of the range
// of all values.
const (
	mostPerStop = 8
	longEnough  = 1.0 / 25
)

// A tour is an object's barcodes from a ring of centres, or in many directions.
type tour struct {
	heights   bool
	stops     []stop
	low, high float64 // the range of the radii or heights
	total     int     // of all intervals, shown or not
}

// A stop is one view, with its long intervals, the longest first.
type stop struct {
	from xrphcore.Point // the centre, or the direction
	bars []schemas.Interval
}

// newTour takes one object's rows, which are in the order of their views.
func newTour[Row schemas.Ring | schemas.Height](rows []Row, heights bool) tour {
	t := tour{heights: heights, low: math.Inf(1), high: math.Inf(-1), total: len(rows)}
	for i := range rows {
		v := schemas.View(rows[i])
		t.low, t.high = min(t.low, v.Birth, v.Death), max(t.high, v.Birth, v.Death)
	}
	for i := range rows {
		v := schemas.View(rows[i])
		if int(v.View) >= len(t.stops) {
			t.stops = append(t.stops, stop{from: xrphcore.Point{X: v.ViewX, Y: v.ViewY, Z: or(v.ViewZ, 0)}})
		}
		if at := &t.stops[len(t.stops)-1]; v.Lifetime >= longEnough*(t.high-t.low) {
			at.bars = append(at.bars, v.Interval)
		}
	}
	for k := range t.stops {
		bars := t.stops[k].bars
		slices.SortStableFunc(bars, func(v, w schemas.Interval) int { return cmp.Compare(w.Lifetime, v.Lifetime) })
		t.stops[k].bars = bars[:min(len(bars), mostPerStop)]
	}
	return t
}

func (t tour) shown() (n int) {
	for _, s := range t.stops {
		n += len(s.bars)
	}
	return n
}

// A link says that an interval of one view goes on as one of the next.
type link struct{ from, to schemas.Interval }

// links pairs intervals of one kind, the closest first, while their ends have moved by less than they
// are long. It is a guide for the eye, and no part of any distance.
func links(here, next []schemas.Interval) (found []link) {
	type pair struct {
		i, j int
		move float64
	}
	var pairs []pair
	for i, v := range here {
		for j, w := range next {
			if move := math.Abs(v.Birth-w.Birth) + math.Abs(v.Death-w.Death); KindOf(v) == KindOf(w) && move < 1.5*(v.Lifetime+w.Lifetime) {
				// Twin lobes have the same ends, and only their places tell them apart.
				pairs = append(pairs, pair{i, j, min(
					math.Hypot(v.BirthX-w.BirthX, v.BirthY-w.BirthY), math.Hypot(v.DeathX-w.DeathX, v.DeathY-w.DeathY))})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.move, b.move) })
	var left, reached [mostPerStop]bool
	for _, p := range pairs {
		if !left[p.i] && !reached[p.j] {
			left[p.i], reached[p.j] = true, true
			found = append(found, link{here[p.i], next[p.j]})
		}
	}
	return found
}
