package tune

import (
	"context"

	"github.com/bigspill/bigspill/config"
)

// betterKernel returns avx2 if auto takes avx512f and avx2 multiplies clearly faster, and
// otherwise "". Some models have one wide multiplier, which no feature flag tells.
func betterKernel(ctx context.Context, cfg config.Config) (config.Kernel, error) {
	if cfg.Kernel != "" && cfg.Kernel != config.KernelAuto || config.Kernels()[0] != config.KernelAVX512F {
		return "", nil
	}
	cfg.NProcessors, cfg.Ramsize = 1, config.PromisedRamsize/2
	narrow := cfg
	narrow.Kernel = config.KernelAVX2
	lengths, total := []int64{1000, 5000, 20_000, 30_000, 45_000}, 0.0
	for _, n := range lengths {
		more, err := gain(ctx, narrow, cfg, n)
		if err != nil {
			return "", err
		}
		total += more
	}
	if total > leastGain*float64(len(lengths)) {
		return narrow.Kernel, nil
	}
	return "", nil
}
