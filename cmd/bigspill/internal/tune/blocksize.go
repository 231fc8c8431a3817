package tune

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// bestBlocksize times a product that goes through the scratch directory, for
// block sizes around the default.
func bestBlocksize(ctx context.Context, cfg config.Config, report func(done float64)) (int64, error) {
	const (
		rounds    = 3
		timeLimit = 60 * time.Second // for a slow disk, which gets fewer turns
	)
	// Under a larger Ramsize, a product that spills would take too long.
	small := cfg
	small.Ramsize, small.Blocksize, small.Memorythreshold = min(cfg.Ramsize, 128<<20), 0, 1<<10
	small, err := small.Resolve()
	if err != nil {
		return 0, err
	}
	usual := small.Blocksize
	candidates := []int64{usual, usual / 2, usual * 2, usual / 4, usual * 4, usual / 8}
	seconds := slices.Repeat([]float64{math.Inf(1)}, len(candidates))
	turns := rounds * len(candidates)
	for turn, start := 0, time.Now(); turn < turns && time.Since(start) < timeLimit; turn++ {
		report(float64(turn) / float64(turns))
		i := turn % len(candidates)
		small.Blocksize = candidates[i]
		err := withOperands(ctx, small, small.Maxblocksize/2, func(x, y apnum.Int) error {
			t, err := timeProduct(x, y, 0)
			seconds[i] = min(seconds[i], t)
			return err
		})
		if err != nil {
			return 0, err
		}
	}
	seconds[0] *= 1 - 2*leastGain // disks are noisier than processors
	return candidates[slices.Index(seconds, slices.Min(seconds))], nil
}
