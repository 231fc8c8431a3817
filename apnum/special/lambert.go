package special

import (
	"math"
	"math/cmplx"
)

// LambertW returns the solution w of w·eʷ = z on branch k, an integer. Branch 0 is real from
// −1/e on, and branch −1 between −1/e and 0. Every cut is continuous from above.
func LambertW(z, k Value) Value { return binary(z, k, calc.lambertW) }

func (c calc) lambertW(z, k *num) *num {
	branch, ok := c.integer(k)
	require(ok, "the branch must be an integer")
	if z.isZero() {
		require(branch == 0, atPole)
		return z
	}
	c.mustRound()
	guess, good, lost := c.guessLambert(z, k, branch)
	w := c.solve(func(c calc, w *num) (*num, func(calc, *num) *num) {
		// The equation is w − z·e^−w = 0, whose terms stay in range.
		image := c.mul(z, c.exp(neg(w)))
		return c.sub(w, image), func(c calc, r *num) *num { // e^−r is within 2|r| of 1, in each part
			return c.plus(c.mul(image, c.plus(c.twice(r), 1)), 1)
		}
	}, guess, good, lost)
	requireCertain(c.isOnBranch(w, z, k, branch))
	return w
}

// isOnBranch reports whether a root w is certainly that of branch k. The branches are told
// apart by w + log w = log z + 2πik, except for the two real ones, which meet at −1.
func (c calc) isOnBranch(w, z, k *num, branch int64) bool {
	switch {
	case branch == 0 && w.above().Top() <= 0: // the unit disc belongs to branch 0
		return true
	case w.isReal() && branch == 0:
		return c.plus(w, 1).isPositive()
	case w.isReal():
		return branch == -1 && c.plus(w, 1).isNegative()
	}
	c = c.at(64).more(wholeBits(k))
	gap := c.sub(c.add(c.im(w), c.arg(w)), c.add(c.arg(z), c.twice(c.mul(c.pi(), k))))
	return gap.abs() < 3
}

// guessLambert returns a first value, its good bits, and the bits that each step will lose.
func (c calc) guessLambert(z, k *num, branch int64) (w *num, good, lost int64) {
	const floatBits = 48
	x := z.estimate()
	if branch == 0 && z.log2() < -floatBits {
		return c.midpoint(z), floatBits, 0
	}
	below := (branch != 0 || real(x) < -0.36) && z.isLeft() && z.isBelow()
	touches := branch == 0 || branch == -1 && !below && z.isLeft() || branch == 1 && below // the point −1/e
	var start complex128
	switch offset := math.E*x + 1; {
	case touches && cmplx.Abs(offset) < 0x1p-12:
		// W = −1 + p − p²/3 + 11p³/72 − …, where p = ±√(2(ez + 1)).
		p := negIf(branch != 0, c.sqrt(c.twice(c.plus(c.mul(z, c.exp(whole(1))), 1))))
		requireCertain(!p.top.Below().IsZero())
		lost = int64(-p.log2()) + 2
		c.noteScale(float64(2 * lost))
		c = c.at(64 + 4*lost)
		w = c.add(fraction(-1, 3), c.mul(p, fraction(11, 72)))
		return c.midpoint(c.plus(c.mul(p, c.plus(c.mul(p, w), 1)), -1)), 3 * lost, lost
	case touches && cmplx.Abs(offset) < 0.7 || branch == 0 && real(x) < -0.25 && cmplx.Abs(x) < 1.6:
		p := cmplx.Sqrt(2 * complex(real(offset), math.Abs(imag(offset))))
		if z.top.Y.Mid.Neg {
			p = cmplx.Conj(p)
		}
		if branch != 0 {
			p = -p
		}
		start = -1 + p*(1-p/3)
	case branch == 0 && cmplx.Abs(x) < 3 && real(x) >= -0.25:
		start = cmplx.Log(1 + x)
	default:
		rough := c.at(64).more(wholeBits(k))
		logarithm := rough.add(rough.log(z), timesI(rough.twice(rough.mul(rough.pi(), k))))
		if branch == -1 && z.isNegative() && real(offset) > 0 {
			logarithm = rough.re(logarithm)
		}
		flipped := logarithm.isNegative() && branch != 0
		if size := wholeBits(logarithm); size > 8 { // w = L − log w converges by that many bits a step
			rough, w = rough.more(size), logarithm
			for range 8 {
				w = rough.sub(logarithm, rough.log(negIf(flipped, w)))
			}
			return rough.midpoint(w), floatBits, int64(size)
		}
		l := logarithm.estimate()
		if start = l - cmplx.Log(l); flipped {
			start = l - cmplx.Log(-l)
		}
	}
	root := halley(x, start)
	if isReal := z.isReal() && real(x) > -1/math.E && touches; isReal {
		root = complex(real(root), 0)
	}
	lost = int64(max(-math.Log2(cmplx.Abs(root+1)), math.Log2(cmplx.Abs(root)), 0))
	return fromComplex(root), floatBits - 2*lost, lost
}

// halley solves w·eʷ = z in floating point.
func halley(z, w complex128) complex128 {
	for range 40 {
		residual := w - z*cmplx.Exp(-w)
		step := residual / (w + 1 - (w+2)*residual/(2*w+2))
		requireCertain(!cmplx.IsNaN(step) && !cmplx.IsInf(step))
		if w -= step; cmplx.Abs(step) < 0x1p-20*cmplx.Abs(w)*min(cmplx.Abs(w+1), 1) {
			break
		}
	}
	return w
}
