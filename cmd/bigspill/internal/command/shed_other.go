//go:build !linux

package command

import "github.com/bigspill/bigspill/config"

func shedStartupPages(config.Config) {}
