package tune

import (
	"context"

	"github.com/bigspill/bigspill/config"
)

// betterKernel returns avx512f if Kernel is auto and that multiplies clearly faster than
// what auto takes, and otherwise "". It depends on the model, which no feature flag tells.
func betterKernel(ctx context.Context, cfg config.Config) (config.Kernel, error) {
	if cfg.Kernel != "" && cfg.Kernel != config.KernelAuto || !config.KernelAVX512F.Supported() {
		return "", nil
	}
	cfg.NProcessors, cfg.Ramsize = 1, config.PromisedRamsize/2
	wide := cfg
	wide.Kernel = config.KernelAVX512F
	lengths, total := []int64{1000, 5000, 20_000, 30_000, 45_000}, 0.0
	for _, n := range lengths {
		more, err := gain(ctx, wide, cfg, n)
		if err != nil {
			return "", err
		}
		total += more
	}
	if total > leastGain*float64(len(lengths)) {
		return wide.Kernel, nil
	}
	return "", nil
}
