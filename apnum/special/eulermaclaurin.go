package special

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/bernoulli"
	"github.com/bigspill/bigspill/apnum/internal/door"
)

// The Euler–Maclaurin formula gives Hurwitz's zeta function for a large x:
//
//	ζ(s, x) = x^−s · (x/(s−1) + 1/2 + s·E),    E = 1/(12x) + (s+1)·G
//	G = Σ B₂ₖ/(2k)! · (s+2)₂ₖ₋₃ · x^(1−2k) + R,    for k from 2 to M
//
// The factors s and s + 1 are kept out so that one sum serves the derivatives too. E at
// s = 0 is Stirling's series for log Γ, E at s = 1 is that for ψ, and G at s = −1 gives
// Glaisher's constant.
//
// Claim: let s = σ + iτ, Re x ≥ 0 and σ + 2M ≥ 2. Then
//
//	|R| ≤ |(s+2)₂ₘ₋₂| · (2π·|x|)^(1−2M) · e^max(0, −τ·arg x)
//
// Proof. The formula's remainder is the integral over t ≥ 0 of the periodic Bernoulli
// function B₂ₘ(t)/(2M)!, times the 2M-th derivative of (x + t)^−s. By its Fourier series,
// the first is at most 4/(2π)^2M in size. The second is (s)₂ₘ·x^(−s−2M)·u^(−s−2M), where
// u = 1 + t/x. The angle of u is between 0 and −arg x, and |u|² ≥ 1 + t²/|x|². So the last
// factor is at most e^max(0, −τ·arg x)/(1 + t²/|x|²), whose integral has π·|x|/2 for that quotient.

// A correction says how to sum G.
type correction struct {
	sizes []int64    // about log₂ of each term, from k = 2 on
	err   ball.Bound // on R
}

// planCorrection finds the M that makes R less than 2^−Prec, if the terms fall that far.
func (c calc) planCorrection(s, x *num) (p correction, ok bool) {
	g, point := gaugeOf(parameter{v: s}), c.rough(x)
	requireCertain(point.X.IsPositive() || point.X.IsZero())
	inverse := ball.BoundOf(roundUp / (2 * math.Pi)).Quo(point.Below())
	square := inverse.Mul(inverse)
	p.err = inverse
	if !s.isReal() && !x.isReal() {
		angle := min(point.Y.Above().Quo(point.X.Below()).Float64(), math.Pi/2)
		growth := (math.Abs(g.im) + g.err) * angle * math.Log2E * roundUp
		if sameSign := point.Y.Mid.Neg == (g.im < 0) && !point.Y.Straddles() && math.Abs(g.im) > g.err; !sameSign {
			p.err = p.err.Scaled(int64(min(growth, farthest)) + 1)
		}
	}
	for m := int64(1); p.err.Top() > -c.Prec || g.re-g.err+float64(2*m) < 2.001; m++ {
		ratio := square.Mul(ball.BoundOf(g.above(2*m) * g.above(2*m+1) * roundUp))
		if ratio.Top() > 0 && g.re+float64(2*m) > 2 {
			return p, false
		}
		if m&(m-1) == 0 { // Bernoulli numbers up to the index n take about n²·log n passes over a word
			n := float64(4 * m)
			if c.at(64*m).budget(0, n*math.Log2(n)); m > 1<<20 {
				refuse("the sum would take more than a million Bernoulli numbers")
			}
		}
		p.err = p.err.Mul(ratio)
		p.sizes = append(p.sizes, p.err.Top())
	}
	return p, true
}

// shiftFor returns an n for which G reaches the precision at x = a + n. The more a term
// of the direct sum is worth beside one of G, the smaller reach should be: |x| is about
// reach times the precision.
func (c calc) shiftFor(s, a *num, reach float64) (n int64, p correction) {
	z := a.estimate()
	for radius := reach*float64(c.Prec) + s.abs()/5; ; radius *= 1.25 {
		shift := math.Ceil(math.Sqrt(max(radius*radius-imag(z)*imag(z), 0)) - real(z))
		if !a.isRight() && !a.isImaginary() {
			shift = max(shift, math.Ceil(1-real(z)))
		}
		if !(shift <= mostTerms) {
			refuse("the sum would take more than 2^44 terms")
		}
		n = int64(max(shift, 0))
		if p, ok := c.planCorrection(s, c.plus(a, n)); ok {
			return n, p
		}
		requireCertain(radius < 64*(float64(c.Prec)+s.abs()))
	}
}

// sumCorrection returns G by Horner's rule. Each step has only the bits that its term needs.
func (c calc) sumCorrection(s, x *num, p correction) *num {
	c.budget(2*float64(len(p.sizes)), 0)
	inverse := c.inv(x)
	square, sum := c.sqr(inverse), whole(0)
	var table bernoulliTable
	largest := int64(math.MinInt64) // of the terms so far
	for k := int64(len(p.sizes)) + 1; k >= 2; k-- {
		largest = max(largest, p.sizes[k-2])
		prec := func(k int64) int64 {
			guard := int64(16)
			if !allReal(s, x) { // each complex product may widen a rectangle by √2
				guard += k
			}
			return max(c.Prec+min(max(largest, p.sizes[max(k, 2)-2]), 0)+guard, 64)
		}
		coefficient := table.coefficient(c, k, prec)
		c.at(prec(k)).update(&sum, func(c calc) *num {
			later := c.mul(sum, square)
			if !s.isZero() {
				later = c.mul(later, c.over(c.mul(c.plus(s, 2*k-1), c.plus(s, 2*k)), (2*k-1)*2*k))
			}
			return c.add(later, coefficient)
		})
	}
	table.close()
	return c.widen(c.mul(sum, square, inverse, c.half(c.plus(s, 2))), p.err, allReal(s, x))
}

// stirlingSum returns E.
func (c calc) stirlingSum(s, x *num, p correction) *num {
	return c.add(c.inv(c.mul(x, whole(12))), c.mul(c.plus(s, 1), c.sumCorrection(s, x, p)))
}

// A bernoulliTable gives the numbers B₂ₖ/(2k·(2k−1)) in any order. It holds one block of
// them at a time, and the engine remembers as many blocks as it has room for.
type bernoulliTable struct {
	first int64
	block []ball.Ball
	owner ball.Arith
}

// coefficient returns the number at k ≥ 1, which lasts until the next call. A block gets
// the precision that prec gives for its first k.
func (t *bernoulliTable) coefficient(c calc, k int64, prec func(k int64) int64) *num {
	if k < t.first || k >= t.first+int64(len(t.block)) {
		c.mustRound()
		t.close()
		// Blocks start at the same places whatever is asked for, so that they can be found again.
		const shortest, longest = 32, 256
		octave, cfg := int64(1)<<bits.Len64(uint64(k-1)), c.eng.Config()
		n := min(max(octave/4, shortest), longest, bernoulli.BlockLen(2*octave, cfg.Memorythreshold/4))
		n = 1 << (bits.Len64(uint64(n)) - 1)
		t.first, t.owner = (k-1)/n*n+1, c.Open()
		t.block = c.Memo().Recall(t.owner.At(prec(t.first)), door.Key{Name: "Bernoulli", Index: t.first}, func(a ball.Arith) []ball.Ball {
			block := make([]ball.Ball, n)
			for i, b := range c.bernoulliBlock(a, t.first, n) {
				index := 2 * (t.first + int64(i))
				den := a.S.MulAddWord(b.Den, uint64(index*(index-1)), 0)
				block[i] = a.Quo(ball.Dyadic{Signed: b.Num}.Ball(), ball.Natural(den).Ball())
				a.S.Drop(b.Num.Abs, b.Den, den)
			}
			return block
		})
	}
	return inexact(t.block[k-t.first].Point())
}

func (t *bernoulliTable) close() {
	if t.owner.S != nil {
		t.owner.Close()
	}
}

// bernoulliBlock returns B₂ₖ for n values of k from first on.
func (c calc) bernoulliBlock(a ball.Arith, first, n int64) []bernoulli.Fraction {
	cfg := c.eng.Config()
	return bernoulli.Block(a.S, 2*first, n, min(cfg.CacheL2size/16, cfg.Memorythreshold/8/cfg.NProcessors), c.Pi)
}
