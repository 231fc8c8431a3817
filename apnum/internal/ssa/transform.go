package ssa

// The transform reduces a polynomial modulo X^L - r² to its remainders modulo
// X^(L/2) - r and X^(L/2) + r, and so on down to single residues. Starting from
// r² = 1 gives a Mersenne transform and from r² = -1 a Fermat transform, with no
// weights to apply. Any part of it is again a transform, from another angle, so
// the four-step arrangement needs no twiddle pass either. Odd powers of √2 occur
// in the last level only.
//
// Two levels are taken at a time, on four residues that stay in the first-level
// cache meanwhile.

// A vector is equally spaced residues. Their count is a power of two wherever
// they are transformed.
type vector struct {
	words               []uint64
	count, stride, size int
}

func (v vector) at(i int) []uint64 { return v.words[i*v.stride:][:v.size] }

// radix returns into how many parts one step of a transform splits v.
func (v vector) radix() int { return min(v.count, 4) }

// part returns the ith of those parts.
func (v vector) part(i int) vector {
	v.count /= v.radix()
	v.words = v.words[i*v.count*v.stride:]
	return v
}

// descend returns the angle of the ith of 2^levels parts of a transform.
func (s *scheme) descend(angle, levels, i int) int {
	for level := levels - 1; level >= 0; level-- {
		angle = angle/2 + (i>>level&1)*s.halfTurn()
	}
	return angle
}

func (s *scheme) partAngle(v vector, angle, i int) int { return s.descend(angle, v.radix()/2, i) }

// split takes one step of the transform of v, which is a polynomial modulo
// X^count - √2^angle.
func (w *worker) split(v vector, angle int) {
	outer := rootAt(angle/2, w.ring)
	if v.count == 2 {
		outer.butterfly(v.at(0), v.at(1), w.temp)
		return
	}
	left, right := rootAt(angle/4, w.ring), rootAt(angle/4+w.halfTurn()/2, w.ring)
	quarter := v.count / 4
	for i := range quarter {
		a, b, c, d := v.at(i), v.at(i+quarter), v.at(i+2*quarter), v.at(i+3*quarter)
		outer.butterfly(a, c, w.temp)
		outer.butterfly(b, d, w.temp)
		left.butterfly(a, b, w.temp)
		right.butterfly(c, d, w.temp)
	}
}

// join undoes split, but for a factor of the radix.
func (w *worker) join(v vector, angle int) {
	inverse := func(angle int) root { return rootAt(2*w.halfTurn()-angle, w.ring) }
	outer := inverse(angle / 2)
	if v.count == 2 {
		outer.inverseButterfly(v.at(0), v.at(1), w.temp)
		return
	}
	left, right := inverse(angle/4), inverse(angle/4+w.halfTurn()/2)
	quarter := v.count / 4
	for i := range quarter {
		a, b, c, d := v.at(i), v.at(i+quarter), v.at(i+2*quarter), v.at(i+3*quarter)
		left.inverseButterfly(a, b, w.temp)
		right.inverseButterfly(c, d, w.temp)
		outer.inverseButterfly(a, c, w.temp)
		outer.inverseButterfly(b, d, w.temp)
	}
}

// forward transforms two or more residues.
func (w *worker) forward(v vector, angle int) {
	w.split(v, angle)
	for i := 0; v.count > 4 && i < 4; i++ {
		w.forward(v.part(i), w.partAngle(v, angle, i))
	}
}

// inverse undoes forward, but for a factor of v.count.
func (w *worker) inverse(v vector, angle int) {
	for i := 0; v.count > 4 && i < 4; i++ {
		w.inverse(v.part(i), w.partAngle(v, angle, i))
	}
	w.join(v, angle)
}

// convolve sets x to x.count·x·y modulo X^count - √2^angle, and destroys y, which
// for a square is x. It goes depth first through both transforms, the pointwise
// products and the inverse, so that whatever fits a cache is finished there.
// It gives up early once the context ends.
func (w *worker) convolve(x, y vector, angle int) {
	if x.count == 1 {
		w.mulResidues(x.at(0), y.at(0))
		return
	}
	if w.ctx.Err() != nil {
		return
	}
	w.split(x, angle)
	if !w.square {
		w.split(y, angle)
	}
	for i := range x.radix() {
		w.convolve(x.part(i), y.part(i), w.partAngle(x, angle, i))
	}
	w.join(x, angle)
}
