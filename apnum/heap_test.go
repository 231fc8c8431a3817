package apnum_test

import (
	"runtime"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// The figures are those of docs/library.md.
func TestWhatAHeldNumberCostsOnTheHeap(t *testing.T) {
	for _, c := range []struct{ limbs, ramsize, most int64 }{
		{2, 1 << 30, 48}, {28, 1 << 30, 256}, {600, 1 << 30, 400}, {600, 8 << 20, 400}, {100, 8 << 20, 400},
	} {
		eng := openEngine(t, func(cfg *config.Config) { cfg.Ramsize = c.ramsize })
		kept := make([]apnum.Int, 6000)
		var before int64
		for i := range kept {
			if i == len(kept)/2 {
				before = liveHeap()
			}
			kept[i] = eng.RandomInt(64*c.limbs, uint64(i))
		}
		const noise = 8
		if each := (liveHeap() - before) / int64(len(kept)/2); each > c.most+noise {
			t.Errorf("%+v: a number takes %d bytes", c, each)
		} else {
			t.Log(c, each)
		}
		runtime.KeepAlive(kept)
		check(t, eng.Close())
	}
}

func TestHeldNumbersComeOutOfTheBudget(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Ramsize = 40 << 20 })
	before := eng.Store().Room().Shared
	kept := make([]apnum.Int, 200_000)
	for i := range kept {
		kept[i] = eng.Int(int64(i))
	}
	runtime.GC()
	churn := func() {
		for i := range 100_000 {
			eng.Int(int64(i))
		}
	}
	if churn(); 8*(before-eng.Store().Room().Shared) < 3<<20 {
		t.Errorf("the room went from %d words to %d", before, eng.Store().Room().Shared)
	}
	clear(kept)
	runtime.GC()
	if churn(); 8*(before-eng.Store().Room().Shared) > 2<<20 {
		t.Errorf("the room of %d words came back only to %d", before, eng.Store().Room().Shared)
	}
}
