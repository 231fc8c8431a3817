//go:build arm64 && !purego

package config

// Go runs on no arm64 processor that lacks NEON.
func vectorKernels() []Kernel { return []Kernel{KernelNEON} }
