package nat

import (
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/ntt"
)

// multipliers holds what the methods for long products keep between calls.
type multipliers struct {
	ntt      *ntt.Multiplier
	diskRate float64 // bytes a second, of all the scratch disks
}

func newMultipliers(m *Machine) multipliers {
	return multipliers{Must(ntt.New(m.store, m.cfg, m.pool)), m.store.DiskRate()}
}

// Sqr returns x².
func (s *Scope) Sqr(x Nat) Nat { return s.Mul(x, x) }

// Mul returns x·y. It squares when both are the same view.
func (s *Scope) Mul(x, y Nat) Nat {
	x, y = longerFirst(x, y)
	switch {
	case y.IsZero():
		return Nat{}
	case y.IsOne():
		return s.Share(x)
	case s.m.prefersSSA(y.Len()):
		return s.mulSSA(x, y)
	case y.Len() == 1 && !x.span.OnDisk():
		return s.MulAddWord(x, y.top, 0)
	case y.Len() > 1 && s.m.prefersNTT(x.Len(), y.Len(), wholeProduct):
		return s.mulNTT(x, y)
	case y.Len() <= longestBasecase:
		return s.mulBasecase(x, y)
	}
	return s.mulByHalves(x, y)
}

func longerFirst(x, y Nat) (Nat, Nat) {
	if x.Len() < y.Len() {
		return y, x
	}
	return x, y
}

// The share of Nttthreshold, in percent, from which a transform pays.
const (
	wholeProduct  = 100
	sharedProduct = 60 // one that shares a transform, or needs only half of one
)

// prefersNTT reports whether factors of these lengths go to the number-theoretic
// transform. Its time goes by their sum, so it pays sooner if they are unequal.
func (m *Machine) prefersNTT(a, b, percent int64) bool {
	threshold := max(min(m.cfg.Nttthreshold, 1<<55)*percent/100, 1)
	return m.cfg.Multiply != config.MultiplySSA && 3*min(a, b) >= threshold && a+b >= 2*threshold && !m.prefersSSA(min(a, b))
}

// mulByHalves is one step of Karatsuba's method, for x no shorter than y. It is
// how products that are too long for any transform are made.
func (s *Scope) mulByHalves(x, y Nat) Nat {
	h := (x.Len() + 1) / 2
	if y.Len() <= h {
		return s.mulByPieces(x, y, h)
	}
	s = s.Open()
	defer s.Close()
	x0, x1, y0, y1 := x.Low(h), x.High(h), y.Low(h), y.High(h)
	dx := s.Diff(x0, x1)
	dy := dx
	if !x.span.Same(y.span) {
		dy = s.Diff(y0, y1)
	}
	middle := s.MulSigned(dx, dy.Negated())
	s.Drop(dx.Abs, dy.Abs)

	z := s.Alloc(x.Len() + y.Len())
	for i, factors := range [2][2]Nat{{x0, y0}, {x1, y1}} {
		product := s.Mul(factors[0], factors[1])
		s.put(clip(z, int64(i)*2*h, int64(i+1)*2*h), product)
		s.SetSigned(&middle, s.AddSigned(middle, product.Signed()))
		s.Drop(product)
	}
	s.addTo(from(z, h), middle.Abs.span)
	return s.Keep(s.Finish(z))
}

// mulByPieces cuts x into pieces of the given length, which is at least that of y.
func (s *Scope) mulByPieces(x, y Nat, piece int64) Nat {
	s = s.Open()
	defer s.Close()
	if y.reuse == nil {
		y = s.Reused(y)
	}
	z := s.Alloc(x.Len() + y.Len())
	// Each piece's product overlaps the top of the one before. Its limbs are written once.
	var previous Nat
	var carry int64
	for at := int64(0); at < z.Len(); at += piece {
		product := s.Mul(x.Limbs(at, at+piece), y)
		carry = s.combine(clip(z, at, at+piece), plus(product, 0), plus(previous, -piece), plus(Word(uint64(carry)), 0))
		s.Set(&previous, product)
	}
	return s.Keep(s.Finish(z))
}
