package num

import (
	"math/big"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// Log returns the principal logarithm. Going by the norm of a fraction keeps the real
// part exactly zero on the unit circle.
func (s *Scope) Log(z Number) Number {
	Require(!z.IsFraction() || !z.asExact().IsZero(), "the logarithm of 0")
	if z.IsExact() && !z.Im.IsZero() {
		return Number{s.mul(s.half(), s.Log(s.Norm(z)).Re), s.Arg(z).Re}
	}
	return s.Branched(apnum.Ball.Log, z)
}

// LogTo returns log z / log base. Where that is a fraction, it is known as one.
//
// If it is p/q in lowest terms, then base is the q-th power of a number t, and z is
// t^p. So q is at most twice the bits in base, or 2 if base is a unit. The ball
// suggests p/q, and exact arithmetic tests it.
func (s *Scope) LogTo(z, base Number) Number {
	ratio := s.Quo(s.Log(z), s.Log(base))
	if !z.IsFraction() || !base.IsFraction() || ratio.IsExact() || ratio.Im.sign != 0 {
		return ratio
	}
	z, base = z.asExact(), base.asExact()
	size := try.Must(s.Ball(ratio).Size())
	if size.Upper > 62 || size.Radius > -62 { // too long a power, or other branches may be as near
		return ratio
	}
	guess := s.convergent(ratio.Re, 2*s.complexHeight(base)+2)
	if s.sub(ratio.Re, guess).sign != 0 {
		return ratio
	}
	t, ok := s.exactRoot(base, try.Must(s.denominator(guess).Int64()))
	p := s.numerator(guess)
	if !ok || s.PowerBits(t, p) > float64(4*s.complexHeight(z)+4) || !s.Sub(s.PowInt(t, p), z).IsZero() {
		return ratio
	}
	return Of(s.inForm(inDigits, guess))
}

func (s *Scope) complexHeight(z Number) int64 { return max(s.height(z.Re), s.height(z.Im)) }

// convergent returns the last convergent of a number below 2^62 whose denominator is
// at most limit.
func (s *Scope) convergent(x Real, limit int64) Real {
	const afterPoint = 128
	a := try.Must(s.midpoint(s.enclose(x), 2*afterPoint).Scaled(afterPoint).Big())
	b := new(big.Int).Lsh(big.NewInt(1), afterPoint)
	p, q, oldP, oldQ := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	for b.Sign() != 0 {
		term, rest := new(big.Int).DivMod(a, b, new(big.Int))
		oldP.Add(oldP, new(big.Int).Mul(term, p))
		if oldQ.Add(oldQ, term.Mul(term, q)); oldQ.Cmp(big.NewInt(limit)) > 0 {
			break
		}
		a, b, p, q, oldP, oldQ = b, rest, oldP, oldQ, p, q
	}
	return s.quo(s.FromInt(s.Engine.IntFromBig(p)), s.FromInt(s.Engine.IntFromBig(q)))
}
