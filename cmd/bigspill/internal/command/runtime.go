package command

import (
	"context"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// runtimeShare returns what is left of Ramsize beside the engine's budget and the program's own code.
func runtimeShare(cfg config.Config) int64 {
	const (
		codeBytes, leastShare = 11 << 20, 8 << 20
		untouched             = 2 << 20 // of the runtime's tables: it counts them, but they are never resident
	)
	return max(cfg.Ramsize-cfg.Budget()-codeBytes, leastShare) + untouched
}

// limitRuntime keeps the Go runtime within its share of Ramsize.
func limitRuntime(cfg config.Config) {
	debug.SetMemoryLimit(runtimeShare(cfg))

	// The runtime keeps caches for each processor that it may use, which on a
	// large machine would outgrow that share. The engine computes on no more than
	// its own threads.
	runtime.GOMAXPROCS(min(int(cfg.NProcessors), runtime.GOMAXPROCS(0)))
}

// fitRuntime adjusts those limits to the store until ctx ends. The heap may use what
// the store leaves idle for it. While the disk is busy the runtime gets a few more
// processors, so that transfers do not wait behind arithmetic. At other times they
// would only slow its collections.
func fitRuntime(ctx context.Context, cfg config.Config, store *storage.Store) {
	const (
		forTransfers = 4
		period       = 25 * time.Millisecond
		busyBytes    = 1 << 20 // in one period
		lingering    = 8       // periods
	)
	waits := cfg.Directio || len(cfg.ScratchDirs()) > 1 // or else the kernel copies to its cache, which is work like any other
	usual, idle := runtime.GOMAXPROCS(0), lingering
	var before storage.Stats
	for time.Sleep(period); ctx.Err() == nil; time.Sleep(period) {
		now := store.Stats()
		if now.Ballast != before.Ballast {
			debug.SetMemoryLimit(runtimeShare(cfg) + now.Ballast)
		}
		if waits && now.DiskRead+now.DiskWritten-before.DiskRead-before.DiskWritten >= busyBytes {
			runtime.GOMAXPROCS(usual + forTransfers)
			idle = 0
		} else if idle++; idle == lingering {
			runtime.GOMAXPROCS(usual)
		}
		before = now
	}
}
