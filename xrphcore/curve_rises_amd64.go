//go:build !purego

package xrphcore

var useAVX2 = hasAVX2()

// markRisesWide is markRises on four edges at a time, where the processor allows. It does the same
// sums in the same order, but in half pixels as the corners are. Halving is exact, so every bit agrees.
func (s *curveSweep) markRisesWide(rises []uint64, loop []corner) (done bool) {
	if !useAVX2 || s.Vertex {
		return false
	}
	fours := (len(loop) + 2) / 4
	markRisesAVX2(&rises[0], loop[:4*fours+1], &[4]float64{2 * s.Centre.X, 2 * s.Centre.Y, s.Spacing.X / 2, s.Spacing.Y / 2})
	return true
}

func hasAVX2() bool

//go:noescape
func markRisesAVX2(rises *uint64, path []corner, frame *[4]float64)
