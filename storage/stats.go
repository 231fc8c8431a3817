package storage

import "sync/atomic"

// Stats says what a store holds and has moved, in bytes.
type Stats struct {
	Memory, PeakMemory   int64 // in arrays in memory
	Scratch, PeakScratch int64 // the size of the scratch files
	Ballast              int64 // of the budget, left unused for memory that is held elsewhere
	DiskRead             int64 // from scratch files and number files
	DiskWritten          int64 // to scratch files and number files
}

// Stats returns the figures so far.
func (s *Store) Stats() Stats {
	c := &s.counters
	return Stats{
		Memory: c.memory.now.Load(), PeakMemory: c.memory.peak.Load(),
		Scratch: c.scratch.now.Load(), PeakScratch: c.scratch.peak.Load(),
		Ballast:  c.ballast.now.Load(),
		DiskRead: c.read.Load(), DiskWritten: c.written.Load(),
	}
}

type counters struct {
	memory, scratch, ballast gauge
	read, written            atomic.Int64
}

// A gauge is a number of bytes and its highest value so far.
type gauge struct{ now, peak atomic.Int64 }

func (g *gauge) add(words int64) {
	now := g.now.Add(words * wordBytes)
	for peak := g.peak.Load(); now > peak && !g.peak.CompareAndSwap(peak, now); {
		peak = g.peak.Load()
	}
}
