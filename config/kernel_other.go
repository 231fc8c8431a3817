//go:build !(amd64 || arm64) || purego

package config

func vectorKernels() []Kernel { return nil }
