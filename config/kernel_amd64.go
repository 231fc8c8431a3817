//go:build amd64 && !purego

package config

import "golang.org/x/sys/cpu"

func vectorKernels() []Kernel {
	x := &cpu.X86
	wide := x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL
	// All the kernels multiply words by MULX, of BMI2, which a virtual machine may withhold.
	switch {
	case !x.HasAVX2 || !x.HasFMA || !x.HasBMI2:
		return nil
	case wide && x.HasAVX512IFMA && x.HasAVX512VBMI:
		return []Kernel{KernelAVX512, KernelAVX2, KernelAVX512F}
	case wide: // some of these have one wide multiplier, or slow their clock for it
		return []Kernel{KernelAVX2, KernelAVX512F}
	}
	return []Kernel{KernelAVX2}
}
