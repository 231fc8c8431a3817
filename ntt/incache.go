package ntt

// A transform that fits in the L2 cache is packed and walked in one piece.
// Threads take a prime each, so they share nothing until the carries.

func (m *Multiplier) fitsCache(s shape) bool { return 2*8*s.length() <= m.cfg.CacheL2size }

func (j *job) convolveInCache(l memoryLayout, sets []residueSet, sources []matrix) {
	task := func(slot, prime int) {
		j.withWalker(j.primes[prime], func(w *walker) {
			for _, set := range sets {
				w.buffers = append(w.buffers, set.matrix(l.grid, prime, slot).words)
			}
			for i, in := range j.fresh {
				size := l.length
				if in.half {
					size /= 2
				}
				w.pack(w.buffers[in.buffer][:size], sources[i].words)
			}
			w.convolve(j.root(), 0)
		})
	}
	if l.abreast > 1 {
		j.workers.Each(len(j.primes), l.abreast, task)
		return
	}
	for prime := range j.primes {
		task(0, prime)
	}
}
