package command

import (
	"context"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// limitRuntime keeps the Go runtime within its share of Ramsize: what is left
// beside the engine's budget and the program's own code.
func limitRuntime(cfg config.Config) {
	const (
		codeBytes, leastShare = 11 << 20, 8 << 20
		untouched             = 2 << 20 // of the runtime's tables: it counts them, but they are never resident
	)
	debug.SetMemoryLimit(max(cfg.Ramsize-cfg.Budget()-codeBytes, leastShare) + untouched)

	// The runtime keeps caches for each processor that it may use, which on a
	// large machine would outgrow that share. The engine computes on no more than
	// its own threads.
	runtime.GOMAXPROCS(min(int(cfg.NProcessors), runtime.GOMAXPROCS(0)))
}

// fitProcessors gives the runtime a few more processors while the disk is busy, so
// that transfers do not wait behind arithmetic. At other times they would only slow
// its collections. It returns when ctx ends.
func fitProcessors(ctx context.Context, cfg config.Config, store *storage.Store) {
	const (
		forTransfers = 4
		period       = 25 * time.Millisecond
		busyBytes    = 1 << 20 // in one period
		lingering    = 8       // periods
	)
	if !cfg.Directio && len(cfg.ScratchDirs()) == 1 {
		return // the kernel copies to its cache, which is work like any other
	}
	usual, moved, idle := runtime.GOMAXPROCS(0), int64(0), lingering
	for time.Sleep(period); ctx.Err() == nil; time.Sleep(period) {
		used := store.Stats()
		before := moved
		if moved = used.DiskRead + used.DiskWritten; moved-before >= busyBytes {
			runtime.GOMAXPROCS(usual + forTransfers)
			idle = 0
		} else if idle++; idle == lingering {
			runtime.GOMAXPROCS(usual)
		}
	}
}
