//go:build !(amd64 || arm64) || purego

package fft

import "github.com/bigspill/bigspill/config"

func vectorRoutines(config.Kernel) *routines { return nil }
