//go:build !linux

package command

import (
	"context"

	"github.com/bigspill/bigspill/config"
)

func shedIdleCode(context.Context, config.Config) {}
