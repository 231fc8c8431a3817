//go:build !amd64 || purego

package kernel

import "github.com/bigspill/bigspill/config"

func vectorSet(config.Kernel) *Set { return nil }
