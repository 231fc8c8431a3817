package ball

import "github.com/bigspill/bigspill/apnum"

// Sqrt returns the principal square root.
func (s *Scope) Sqrt(z Number) Number { return s.principalRoot(z, 2) }

// Root returns the n-th root: the real one if z is real and n is odd, and
// otherwise the principal one.
func (s *Scope) Root(z Number, n int64) Number {
	Require(n != 0, "a zeroth root")
	switch {
	case n < 0:
		return s.Quo(s.Small(1), s.Root(z, -n))
	case n%2 == 0 || !z.Im.IsZero():
		return s.principalRoot(z, n)
	case z.Re.sign < 0:
		return s.Neg(s.Root(s.Neg(z), n))
	}
	return Of(s.principalRoot(z, n).Re)
}

// principalRoot bounds the slope |z|^(1/n − 1)/n by |w|/|z| for the least |z|.
func (s *Scope) principalRoot(z Number, n int64) Number {
	if z.IsZero() || n == 1 {
		return z
	}
	root := func(m apnum.Complex) apnum.Complex { return m.Root(n) }
	if w, ok := s.exactRoot(root, z, n); ok {
		return w
	}
	b := s.box(z)
	if b.least.isZero() {
		part := s.around(s.Engine.Float(0), b.most.root(n))
		return Number{part, part}
	}
	s.avoidCut(b.crossesNegativeAxis(), b.Im)
	w := s.image(root, b)
	spread := b.radius.over(b.least)
	if n > 2 { // the error of these roots is relative to the modulus
		spread = spread.plus(powerOfTwo(2 - int64(s.Precision)))
	}
	return s.widenSmooth(w, spread.times(w.size))
}

// exactRoot finds the root if its parts are fractions. The odd part of z's
// denominator is then the n-th power of the root's, and without it z is a
// binary number, whose exact roots apnum finds.
func (s *Scope) exactRoot(root Function, z Number, n int64) (_ Number, ok bool) {
	if !z.IsExact() {
		return Number{}, false
	}
	common := Keep(s, s.denominator(z.Re).LCM(s.denominator(z.Im)))
	odd := Keep(s, common.Rsh(Must(common.TrailingZeros())))
	oddRoot, rest := odd.RootRem(uint64(n))
	divisor := Of(s.FromInt(oddRoot))
	if !s.FromInt(rest).IsZero() {
		return Number{}, false
	}
	w, ok := s.exactly(root, s.Mul(z, Of(s.FromInt(odd))))
	return s.Quo(w, divisor), ok
}
