package neighbours

// Every arm64 processor that Go runs on has NEON.
func fastestKernels() kernels { return kernels{neonStretches, neonGaps, neonCombine} }

//go:noescape
func neonStretches(a, b []float32, most float64) float64

//go:noescape
func neonGaps(query []float32, panel []lanes, most float32, sums *lanes) bool

//go:noescape
func neonCombine(weights []float32, panel []lanes, sums *lanes)
