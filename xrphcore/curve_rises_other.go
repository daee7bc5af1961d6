//go:build !amd64 || purego

package xrphcore

func (s *curveSweep) markRisesWide([]uint64, []corner) (done bool) { return false }
