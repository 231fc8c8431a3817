//go:build !(amd64 || arm64) || purego

package kernel

import "github.com/bigspill/bigspill/config"

func vectorSet(config.Kernel) *Set { return nil }
