package apnum

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// The errors in this file are relative to the modulus. An absolute error δ in t
// is a relative one of about δ in e^t, and |log z| < 2^63 for every z, so these
// guard bits cover exp(log z). They also cover the 3n·u of an n-th power.
const logarithmBits = 64

// longestExponent is the most bits in the integer part of an exponent that goes
// by the logarithm, each of which takes a guard bit.
const longestExponent = 1 << 32

// PowInt returns z^n, where 0^0 is 1.
func (z Complex) PowInt(n int64) Complex {
	return z.extend(func(x Float) Float { return x.PowInt(n) }, logarithmBits, func(z pair) pair { return z.powInt(n) })
}

// Pow returns exp(w·log z). For z = 0 it is 1 if w is 0, and 0 if the real part
// of w is positive.
func (z Complex) Pow(w Complex) Complex {
	if w.isReal() {
		if value, ok := z.onAxis(func(x Float) Float { return x.Pow(w.re) }); ok {
			return value
		}
	}
	re, _ := w.re.Exponent() // an error shows when the part is used
	im, _ := w.im.Exponent()
	return z.evaluate(w, min(max(re, im, 0), longestExponent)+logarithmBits, pair.pow)
}

// Cbrt returns z.Root(3).
func (z Complex) Cbrt() Complex { return z.Root(3) }

// Root returns the principal n-th root, exp(log(z)/n). Unlike [Float.Root], it is
// not real for a negative z.
func (z Complex) Root(n int64) Complex { return z.root(n, n < 0) }

// InvRoot returns 1/z.Root(n).
func (z Complex) InvRoot(n int64) Complex { return z.root(n, n > 0) }

func (z Complex) root(n int64, inverse bool) Complex {
	formula := func(z pair) pair { return z.root(n, inverse) }
	if sign, _ := z.re.Sign(); sign < 0 {
		return z.unary(logarithmBits, formula)
	}
	return z.extend(func(x Float) Float { return x.root(n, inverse) }, logarithmBits, formula)
}

// root returns the |n|-th root of a nonzero z, or its reciprocal.
func (z pair) root(n int64, inverse bool) pair {
	require(n != 0, "a zeroth root")
	require(n != math.MinInt64, "a root of index −2^63")
	switch n = max(n, -n); {
	case n == 1:
	case n == 2:
		z = z.sqrt()
	case z.sheet().prec == Exact:
		z = z.exactRoot(n)
	default:
		z = z.log().over(z.sheet().integer(n)).exp()
	}
	if inverse {
		return z.inv()
	}
	return z
}

// exactRoot returns the principal root if it ends in binary. Scaled by a power of
// 2^n, z is a Gaussian integer, and so is such a root. It is the one nearest to an
// estimate, and so near that no other n-th root could be.
func (z pair) exactRoot(n int64) pair {
	const closeBits = 72
	s, scale := z.sheet(), z.lowestBit()/n-1
	estimate := Complex{z.re.x, z.im.x}.WithPrecision(Precision(z.exponent()/n - scale + closeBits + 16))
	defer estimate.Release()
	root := estimate.Root(n)
	defer root.Release()
	near := s.enter(root).ldexp(-scale)
	whole := pair{near.re.apply(Float.Round), near.im.apply(Float.Round)}
	for _, gap := range []term{near.re.sub(whole.re), near.im.sub(whole.im)} {
		if gap.sign() != 0 && gap.exponent() > -closeBits {
			nat.Check(ErrPrecision)
		}
	}
	whole = whole.ldexp(scale)
	if !whole.powInt(n).equals(z) {
		nat.Check(ErrPrecision)
	}
	return whole
}

func (z pair) equals(w pair) bool {
	return nat.Must(Complex{z.re.x, z.im.x}.Equal(Complex{w.re.x, w.im.x}))
}

// lowestBit returns the greatest k for which z/2^k has integer parts, unless z is 0.
func (z pair) lowestBit() int64 {
	lowest := int64(math.MaxInt64)
	for _, t := range []term{z.re, z.im} {
		if t.sign() != 0 {
			lowest = min(lowest, t.x.exp)
		}
	}
	return lowest
}

func (z pair) powInt(n int64) pair {
	s := z.sheet()
	if n < 0 {
		z = z.inv()
	}
	count := nat.Int64(n).Abs.Limb(0)
	power, first := s.integer(1).pair(), len(s.held)
	for bit := bits.Len64(count) - 1; bit >= 0; bit-- {
		if power = power.sqr(); count>>bit&1 == 1 {
			power = power.mul(z)
		}
		if s.prec == Exact && !power.isZero() { // each step to come doubles the length
			s.Require(math.Ldexp(float64(power.exponent()-power.lowestBit()-2), bit))
		}
		s.keepOnly(first, power)
	}
	return power
}

// pow takes w = m/2^k by k square roots and an integer power where that finds
// more: an exact result, or a part that is exactly zero.
func (z pair) pow(w pair) pair {
	s := z.sheet()
	switch {
	case z.isZero() && w.re.sign() < 0:
		nat.Check(ErrDivisionByZero)
	case z.isZero():
		require(w.re.sign() > 0, "0 to an imaginary power")
		return z
	case z.equals(s.integer(1).pair()):
		return z
	case w.im.sign() != 0:
		return z.powByLog(w)
	}
	if large, small := z.sorted(); small.sign() == 0 && large.pair().equals(s.integer(1).pair()) {
		w.re = s.integer(4).apply(w.re.x.Fmod) // the powers of a unit repeat
	}
	roots := max(-w.re.x.exp, 0)
	if w.re.exponent()+roots > 63 || roots > 1 && s.prec != Exact {
		return z.powByLog(w)
	}
	for range roots {
		z = z.sqrt()
	}
	return z.powInt(nat.Must(w.re.x.Scaled(roots).Int64()))
}

func (z pair) powByLog(w pair) pair {
	if w.exponent() > longestExponent {
		nat.Check(fmt.Errorf("%w: a complex power whose exponent exceeds 2^(2^32)", ErrTooLarge))
	}
	return w.mul(z.log()).exp()
}
