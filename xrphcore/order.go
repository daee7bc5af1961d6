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

func (l level) signedValue() float64 {
	if l < 1<<63 {
		return -(1<<63 - l).value()
	}
	return (l - 1<<63).value()
}

// An entry is something to sort: a face, a half-edge, a vertex or a hole, at its level.
type entry struct {
	level
	cell int32
}

// sortEntries sorts by level, and then by tie. A long list is first dealt into piles of a few each.
func sortEntries(entries []entry, tie func(a, b entry) int) {
	if len(entries) <= 16 {
		insertEach(entries, tie)
		return
	}
	least, most := level(math.MaxUint64), level(0)
	for _, e := range entries {
		least, most = min(least, e.level), max(most, e.level)
	}
	if least == most {
		slices.SortFunc(entries, tie)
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

func insertEach(entries []entry, tie func(a, b entry) int) {
	for i, e := range entries {
		for ; i > 0 && (e.level < entries[i-1].level || e.level == entries[i-1].level && tie(e, entries[i-1]) < 0); i-- {
			entries[i] = entries[i-1]
		}
		entries[i] = e
	}
}

// sortValues is slices.Sort, in less time for many numbers. It turns -0 into 0.
func sortValues(values []float64) {
	entries := make([]entry, len(values))
	for i, v := range values {
		entries[i].level = signedLevelOf(v)
	}
	sortEntries(entries, func(_, _ entry) int { return 0 })
	for i, e := range entries {
		values[i] = e.signedValue()
	}
}
