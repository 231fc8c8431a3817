package config

import "slices"

// Kernel names a set of vector routines.
type Kernel string

// The kernels.
const (
	KernelAuto    Kernel = "auto"    // the fastest that the processor runs
	KernelAVX512  Kernel = "avx512"  // AVX-512 with IFMA and VBMI
	KernelAVX2    Kernel = "avx2"    // AVX2 with FMA and BMI2
	KernelAVX512F Kernel = "avx512f" // AVX-512 without those, as on Skylake
	KernelNEON    Kernel = "neon"    // arm64's vectors
	KernelGeneric Kernel = "generic" // plain Go
)

// Kernels lists the kernels that this processor and build can run. KernelAuto takes the first.
func Kernels() []Kernel { return append(vectorKernels(), KernelGeneric) }

// Supported reports whether this processor and build can run k.
func (k Kernel) Supported() bool {
	return k == KernelAuto || slices.Contains(Kernels(), k)
}

// transformThreshold is the default Nttthreshold for k.
func (k Kernel) transformThreshold() int64 {
	switch k {
	case KernelAVX512:
		return 120
	case KernelAVX2, KernelAVX512F:
		return 170
	case KernelNEON:
		return 400
	default:
		return 1600
	}
}
