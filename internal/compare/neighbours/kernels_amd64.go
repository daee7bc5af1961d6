package neighbours

import "golang.org/x/sys/cpu"

func fastestKernels() kernels {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return kernels{avx2Stretches, avx2Gaps, avx2Combine}
	}
	return plainKernels
}

//go:noescape
func avx2Stretches(a, b []float32, most float64) float64

//go:noescape
func avx2Gaps(query []float32, panel []lanes, most float32, sums *lanes) bool

//go:noescape
func avx2Combine(weights []float32, panel []lanes, sums *lanes)
