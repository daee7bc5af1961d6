//go:build !amd64 && !arm64

package neighbours

func fastestKernels() kernels { return plainKernels }
