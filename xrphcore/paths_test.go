package xrphcore

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

func TestWideRisesEqualPlainOnes(t *testing.T) {
	if !new(curveSweep).markRisesWide(make([]uint64, 1), make([]corner, 5)) {
		t.Skip("this processor has no wide path")
	}
	trials(t, 300, 2, 40, func(rng *rand.Rand, m *Mask, r Radial) {
		if r.Vertex = false; rng.IntN(8) == 0 {
			r.Centre.X -= maxCentre / 2
		}
		var s curveSweep
		s.aim(&r)
		all := m.Shape().Trace().curves
		for _, span := range all.spans {
			loop := all.loop(span)
			ends := 2 * (len(loop) - 1)
			plain, wide := make([]uint64, (ends+63)/64), make([]uint64, (ends+63)/64)
			s.markRises(plain, loop)
			s.markRisesWide(wide, loop)
			if wide[len(wide)-1] &= math.MaxUint64 >> (64*len(wide) - ends); !slices.Equal(plain, wide) {
				t.Fatalf("from %v: %b, want %b", r, wide, plain)
			}
		}
	})
}

func TestAWorkspaceChangesNoInterval(t *testing.T) {
	var kept, copied []Interval
	trials(t, 200, 2, 30, func(_ *rand.Rand, m *Mask, r Radial) {
		signed, err := m.Shape().Trace().Persist(r)
		if err != nil {
			t.Fatal(err)
		}
		got := compute(t, m, r)
		if want := signed.Reconstruct(0); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		if !slices.Equal(kept, copied) {
			t.Fatal("the intervals of the mask before were overwritten")
		}
		kept, copied = got, slices.Clone(got)
	})
}

func TestViewsMayBeTakenAtOnce(t *testing.T) {
	atOnce := func(n int, work func(int)) {
		var all sync.WaitGroup
		for k := range n {
			all.Go(func() { work(n - 1 - k) })
		}
		all.Wait()
	}
	for dims, side := range map[int]int{2: 40, 3: 7} {
		trials(t, 5, dims, side, func(_ *rand.Rand, m *Mask, r Radial) {
			b := m.Shape().Trace()
			_, want, _ := b.Signature(r.Spacing, nil)
			if _, got, _ := b.Signature(r.Spacing, atOnce); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		})
	}
}

func TestFlips(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	words := []uint64{0, math.MaxUint64, 0xaaaaaaaaaaaaaaaa, 1 << 63, 1}
	for range 50 {
		words = append(words, rng.Uint64()&rng.Uint64()>>rng.IntN(64))
	}
	var want []int32
	for i, before := 0, uint64(1); i < 64*len(words); i++ {
		if now := words[i/64] >> (i % 64) & 1; now != before {
			want, before = append(want, int32(i)), now
		}
	}
	if got := appendFlips(nil, words, 1); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSortEntries(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{0, 1, 16, 17, 500, 20_000} {
		values, entries := make([]float64, n), make([]entry, n)
		for i := range values {
			values[i] = math.Ldexp(float64(rng.IntN(41)-20), rng.IntN(3)*rng.IntN(300))
			entries[i] = entry{signedLevelOf(values[i]), int32(i)}
		}
		tie := func(a, b entry) int { return cmp.Compare(b.cell, a.cell) }
		want := slices.SortedFunc(slices.Values(entries), func(a, b entry) int {
			return cmp.Or(cmp.Compare(values[a.cell], values[b.cell]), tie(a, b))
		})
		if sortEntries(entries, tie); !slices.Equal(entries, want) {
			t.Errorf("%d entries are out of order", n)
		}
		sorted := slices.Sorted(slices.Values(values))
		if sortValues(values); !slices.Equal(values, sorted) {
			t.Errorf("%d values are changed or out of order", n)
		}
	}
}
