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
		return []Kernel{KernelAVX512, KernelAVX512F, KernelAVX2}
	case wide:
		return []Kernel{KernelAVX512F, KernelAVX2}
	}
	return []Kernel{KernelAVX2}
}
