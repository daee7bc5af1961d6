package xrphcore

import (
	"math"
	"math/bits"
	"slices"
)

// A level is a value as an integer of the same order, which compares without a branch.
type level uint64

// levelOf takes a value that is not negative.
func levelOf(value float64) level { return level(math.Float64bits(value)) }

func (l level) value() float64 { return math.Float64frombits(uint64(l)) }

func signedLevelOf(value float64) level {
	if value < 0 {
		return 1<<63 - levelOf(-value)
	}
	return 1<<63 | levelOf(value)
}

// An entry is a face, a half-edge or a vertex, with the level at which it enters.
type entry struct {
	level
	cell int32
}

// sortEntries sorts by level, and then by tie. A long list is first dealt into piles of a few each.
func sortEntries(entries []entry, tie func(a, b entry) int) {
	const short = 24
	least, most := level(math.MaxUint64), level(0)
	for _, e := range entries {
		least, most = min(least, e.level), max(most, e.level)
	}
	if len(entries) <= short || least == most {
		slices.SortFunc(entries, func(a, b entry) int {
			if a.level == b.level {
				return tie(a, b)
			}
			return 1 - 2*bit(a.level < b.level)
		})
		return
	}
	shift := max(bits.Len64(uint64(most-least))-min(bits.Len(uint(len(entries))), 12), 0)
	ends := make([]int32, (most-least)>>shift+1)
	for _, e := range entries {
		ends[(e.level-least)>>shift]++
	}
	var start int32
	for pile, size := range ends {
		ends[pile], start = start, start+size
	}
	for _, e := range slices.Clone(entries) {
		end := &ends[(e.level-least)>>shift]
		entries[*end] = e
		*end++
	}
	start = 0
	for _, end := range ends {
		if end-start > 1 {
			sortEntries(entries[start:end], tie)
		}
		start = end
	}
}

const none = -1

// basins are sets of faces, each named by its lowest, or of equals the first.
type basins struct {
	unionFind
	value []level
}

// join applies the elder rule, and returns the name that is lost, or none if the sets were one.
func (b *basins) join(f, g int32) (younger int32) {
	if f, g = b.find(f), b.find(g); f == g {
		return none
	}
	if b.value[f] > b.value[g] || b.value[f] == b.value[g] && f > g {
		f, g = g, f
	}
	b.unionFind[g] = f
	return g
}

// peaks are sets of vertices, each named by its highest, or of equals the last.
type peaks basins

func (p *peaks) join(u, v int32) (younger int32) {
	if u, v = p.find(u), p.find(v); u == v {
		return none
	}
	if p.value[u] < p.value[v] || p.value[u] == p.value[v] && u < v {
		u, v = v, u
	}
	p.unionFind[v] = u
	return v
}
