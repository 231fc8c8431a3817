package ntt

// A transform that fits in the L2 cache is packed and walked in one piece.
// Threads take a prime each, so they share nothing until the carries.

func (m *Multiplier) fitsCache(s shape) bool { return 2*8*s.length() <= m.cfg.CacheL2size }

func (j *job) inCache(f *field, buffers, sources []matrix) {
	j.withWalker(f, func(w *walker) {
		for _, x := range buffers {
			w.buffers = append(w.buffers, x.words)
		}
		for i, in := range j.fresh {
			x := w.buffers[in.buffer]
			if in.half {
				x = x[:len(x)/2]
			}
			w.pack(x, sources[i].words)
		}
		w.convolve(j.root(), 0)
	})
}
