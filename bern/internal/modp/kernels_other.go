//go:build !(amd64 || arm64) || purego

package modp

import "github.com/bigspill/bigspill/config"

func selectKernels(config.Kernel) kernels { return genericKernels }
