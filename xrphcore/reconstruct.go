package xrphcore

import (
	"iter"
	"slices"
)

// Reconstruct returns the intervals of the shape from those of its boundary, component by
// component. Ord and Rel intervals no longer than the tolerance are left out; essential intervals
// never are.
func (p *SignedPersistence) Reconstruct(tolerance float64) []Interval {
	return p.appendIntervals(nil, tolerance)
}

func (p *SignedPersistence) appendIntervals(intervals []Interval, tolerance float64) []Interval {
	most := 0
	for i := range p.walls {
		most += 1 + len(p.walls[i].Pairs) + len(p.walls[i].Handles)
	}
	intervals = slices.Grow(intervals, most+1)
	for walls := range p.components() {
		first := len(intervals)
		intervals = p.appendExtent(intervals, walls, tolerance)
		intervals = p.appendCascade(intervals, &walls[0], walls[1:])
		for i := range walls {
			intervals = p.appendSigned(intervals, &walls[i], tolerance)
		}
		for i := first; i < len(intervals); i++ {
			intervals[i].Component = walls[0].Component
		}
	}
	return intervals
}

// components yields the walls of each component, the exterior first.
func (p *SignedPersistence) components() iter.Seq[[]wall] {
	return func(yield func([]wall) bool) {
		for rest := p.walls; len(rest) > 0; {
			n := 1
			for n < len(rest) && rest[n].Component == rest[0].Component {
				n++
			}
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// appendExtent gives a component its one Ess0. If it holds the centre, that is born there, and the
// ball around the centre adds a Rel interval of the top degree.
func (p *SignedPersistence) appendExtent(to []Interval, walls []wall, tolerance float64) []Interval {
	nearest, farthest := walls[0].Lo, walls[0].Hi
	for i := range walls {
		if walls[i].Lo.before(&nearest) {
			nearest = walls[i].Lo
		}
	}
	if !p.centred || nearest.Sign > 0 && p.exceeds(nearest.Radius, 0) {
		return append(to, p.essential(0, nearest, farthest))
	}
	centre := CriticalPoint{Point: p.radial.Centre}
	to = append(to, p.essential(0, centre, farthest))
	if p.outlives(&pair{Lo: centre, Hi: nearest}, tolerance) {
		to = append(to, Interval{Class: Rel, Degree: p.dims, Birth: nearest, Death: centre})
	}
	return to
}

// appendCascade pairs each hole's birth with its death in the shape. Going from the outermost hole
// inwards, one that comes nearer the centre than all walls so far swaps deaths with the nearest.
func (p *SignedPersistence) appendCascade(to []Interval, exterior *wall, holes []wall) []Interval {
	inwards := make([]entry, len(holes))
	for i := range holes {
		inwards[i] = entry{^signedLevelOf(holes[i].Hi.Radius), int32(i)}
	}
	sortEntries(inwards, func(a, b entry) int { return 1 - 2*bit(holes[b.cell].Hi.before(&holes[a.cell].Hi)) })
	passed := exterior.Lo
	for _, r := range inwards {
		hole := &holes[r.cell]
		death := hole.Lo
		cascaded := p.exceeds(passed.Radius, death.Radius)
		if cascaded {
			death, passed = passed, death
		}
		interval := p.essential(p.dims-1, hole.Hi, death)
		interval.Cascaded = cascaded
		to = append(to, interval)
	}
	return to
}

// appendSigned takes, of each interval and its mirror image, the one that belongs to the shape:
// Ord and Ess when born at a positive point, Rel when born at a negative one. The two ends of a
// pair have one sign, and those of a handle have opposite signs.
func (p *SignedPersistence) appendSigned(to []Interval, w *wall, tolerance float64) []Interval {
	for _, h := range w.Handles {
		if h.Lo.Sign > 0 {
			to = append(to, p.essential(1, h.Lo, h.Hi))
		} else {
			to = append(to, p.essential(1, h.Hi, h.Lo))
		}
	}
	for i := range w.Pairs {
		if pair := &w.Pairs[i]; p.outlives(pair, tolerance) {
			to = append(to, Interval{})
			p.orient(&to[len(to)-1], pair, Rel*Class(bit(pair.Lo.Sign < 0)))
		}
	}
	return to
}

func (p *SignedPersistence) outlives(pair *pair, tolerance float64) bool {
	return p.exceeds(pair.Hi.Radius, pair.Lo.Radius+tolerance)
}

// orient makes v a pair's Ord interval, or its mirror image, the Rel interval. Signs follow no
// pattern, so it takes no branch.
func (p *SignedPersistence) orient(v *Interval, pair *pair, class Class) {
	ends, mirrored := [2]*CriticalPoint{&pair.Lo, &pair.Hi}, int(class&Rel)
	v.Class, v.Degree = class, pair.Degree+mirrored*(p.dims-1-2*pair.Degree)
	v.Birth, v.Death = *ends[mirrored], *ends[1-mirrored]
}

func (p *SignedPersistence) essential(degree int, birth, death CriticalPoint) Interval {
	if p.exceeds(birth.Radius, death.Radius) {
		return Interval{Class: EssMinus, Degree: degree, Birth: birth, Death: death}
	}
	death.Radius = max(death.Radius, birth.Radius) // a tie that rounding turned round
	return Interval{Class: EssPlus, Degree: degree, Birth: birth, Death: death}
}
