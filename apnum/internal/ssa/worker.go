package ssa

import (
	"context"

	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// A worker is one thread's means of computing in the ring of a scheme.
type worker struct {
	scheme
	ctx        context.Context
	thresholds limb.Thresholds
	square     bool
	temp       []uint64 // one residue
	space      []uint64 // for a pointwise product
	inner      *worker  // nil if pointwise products are not transformed
}

// A carver hands out consecutive parts of a workspace.
type carver []uint64

func (c *carver) take(words int) []uint64 {
	taken := (*c)[:words:words]
	*c = (*c)[words:]
	return taken
}

// productWords returns the length of a worker's space.
func (m *Multiplier) productWords(s scheme) int {
	if inner, ok := m.pointwiseScheme(s.ring); ok {
		return 2*inner.count()*inner.size() + inner.piece + 1
	}
	return 2*s.ring + m.Thresholds.MulScratch(s.ring, s.ring)
}

// workerWords returns how much newWorker takes.
func (m *Multiplier) workerWords(s scheme) int {
	words := s.size() + m.productWords(s)
	if inner, ok := m.pointwiseScheme(s.ring); ok {
		words += m.workerWords(inner)
	}
	return words
}

func (m *Multiplier) newWorker(ctx context.Context, s scheme, square bool, from *carver) *worker {
	w := &worker{scheme: s, ctx: ctx, thresholds: m.Thresholds, square: square}
	w.temp, w.space = from.take(s.size()), from.take(m.productWords(s))
	if inner, ok := m.pointwiseScheme(s.ring); ok {
		w.inner = m.newWorker(ctx, inner, square, from)
	}
	return w
}

// mulResidues sets x = x·y. For a square, y is x.
func (w *worker) mulResidues(x, y []uint64) {
	switch m := w.ring; {
	case x[m] != 0:
		negate(x, y)
	case y[m] != 0:
		negate(x, x)
	case w.inner != nil:
		w.inner.mulFermat(x, y, w.space)
	default:
		product := w.space[:2*m]
		w.thresholds.Mul(product, x[:m], y[:m], w.space[2*m:])
		settle(x, -int64(limb.Sub(x, product[:m], product[m:])))
	}
}

// mulFermat sets x = x·y, for residues below β^N modulo the scheme's β^N + 1.
func (w *worker) mulFermat(x, y []uint64, space carver) {
	cut := func(factor []uint64) vector {
		v := w.packed(space.take(w.count()*w.size()), w.count())
		w.decompose(v, factor, 0)
		return v
	}
	xs := cut(x)
	ys := xs
	if !w.square {
		ys = cut(y)
	}
	w.convolve(xs, ys, w.angle())

	low, overhang := x[:len(x)-1], space.take(w.piece+1)
	clear(overhang)
	w.recompose(low, xs, overhang)
	w.unscale(overhang)
	w.wrap(overhang)
	settle(x, addSigned(low, overhang))
}
