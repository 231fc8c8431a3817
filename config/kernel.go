package config

import (
	"slices"

	"golang.org/x/sys/cpu"
)

// Kernel names a set of vector routines.
type Kernel string

// The kernels.
const (
	KernelAuto    Kernel = "auto"    // the fastest that the processor runs
	KernelAVX512  Kernel = "avx512"  // AVX-512 with IFMA and VBMI
	KernelAVX2    Kernel = "avx2"    // AVX2 with FMA and BMI2
	KernelGeneric Kernel = "generic" // plain Go
)

// Kernels lists the kernels that this processor and build can run, fastest first.
func Kernels() []Kernel {
	x := &cpu.X86
	// Both vector kernels multiply words by MULX, of BMI2, which a virtual machine may withhold.
	switch {
	case !assembly || !x.HasAVX2 || !x.HasFMA || !x.HasBMI2:
		return []Kernel{KernelGeneric}
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512IFMA && x.HasAVX512VBMI:
		return []Kernel{KernelAVX512, KernelAVX2, KernelGeneric}
	}
	return []Kernel{KernelAVX2, KernelGeneric}
}

// Supported reports whether this processor and build can run k.
func (k Kernel) Supported() bool {
	return k == KernelAuto || slices.Contains(Kernels(), k)
}

// transformThreshold is the default Nttthreshold for k.
func (k Kernel) transformThreshold() int64 {
	switch k {
	case KernelAVX512:
		return 120
	case KernelAVX2:
		return 190
	default:
		return 1600
	}
}
