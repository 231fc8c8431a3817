package series

import "github.com/bigspill/bigspill/apnum/internal/nat"

// A short stretch is summed by Horner's rule on bare limbs, from its last term.
// With X = u/2^s and n terms behind it, term k makes
//
//	T = A(k)·Q·2^(s·n) + u·P(k)·T    Q = Q·Q(k)    P = P·P(k)
//
// and at the end T is 2^(s·(n−1)) times too large.

// A leafSpace holds the numbers of one leaf, and serves the next.
type leafSpace struct {
	evaluator
	p, q, t, shifted, value shortJet
}

func newLeafSpace(parts int) *leafSpace {
	all := make(shortJet, 6*parts)
	jet := func(i int) shortJet { return all[i*parts:][:parts] }
	return &leafSpace{evaluator{parts: jet(0)}, jet(1), jet(2), jet(3), jet(4), jet(5)}
}

// leaf returns the stretch of the terms from lo to hi−1.
func (s *summation) leaf(lo, hi int64) stretch {
	w := s.spaces.Get().(*leafSpace)
	defer s.spaces.Put(w)
	w.jet(w.t, &s.A, hi-1)
	w.jet(w.p, &s.P, hi-1)
	w.jet(w.q, &s.Q, hi-1)
	shift := -s.X.Exp
	for k := hi - 2; k >= lo; k-- {
		w.jet(w.value, &s.P, k)
		w.p.mul(w.value, &w.spare)
		w.t.mul(w.value, &w.spare)
		if s.Undivided {
			w.mulQ(s, k)
		}
		q := w.q
		if !s.X.IsOne() {
			for i := range q {
				w.t[i].mul(&s.shortX, &w.spare)
				w.shifted[i].setShifted(&q[i], shift*(hi-1-k))
			}
			q = w.shifted
		}
		w.jet(w.value, &s.weight, k)
		w.t.addProduct(q, w.value, &w.spare)
		if !s.Undivided {
			w.mulQ(s, k)
		}
	}
	if w.q[0].isZero() {
		nat.Check(nat.ErrDivisionByZero)
	}
	return stretch{w.p.jet(0), w.q.jet(0), w.t.jet(-shift * (hi - 1 - lo)), hi-lo == s.unit}
}

func (w *leafSpace) mulQ(s *summation, k int64) {
	w.jet(w.value, &s.Q, k)
	w.q.mul(w.value, &w.spare)
}
