package elementary

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
	"github.com/bigspill/bigspill/apnum/primes"
)

// Zeta returns Riemann's ζ(s) for s ≥ 2.
func Zeta(a ball.Arith, s int64) ball.Ball {
	const primesPerBit = 16 // up to here, Euler's product is the faster way
	limit := math.Ceil(math.Exp2(float64(a.Prec) / float64(s-1)))
	switch {
	case s > a.Prec:
		return one().Widened(ball.Pow2(-a.Prec))
	case s == 2:
		return a.Quo(a.Sqr(Chudnovsky(a, nil)), ball.Of(6))
	case s == 3:
		return apery(a)
	}
	a.S.Require(2 * series.RoomPerBit * float64(a.Prec))
	if limit <= primesPerBit*float64(a.Prec) {
		return zetaByPrimes(a, s, uint64(limit))
	}
	return zetaByWeights(a, s)
}

// zetaByPrimes uses 1/ζ(s) = Π (1 − p^−s). The primes above the limit change
// that by less than the sum of k^−s for k > limit, which is under limit^(1−s).
func zetaByPrimes(a ball.Arith, s int64, limit uint64) ball.Ball {
	a = a.More(int64(math.Log2(float64(limit)))).Open()
	defer a.Close()
	product := one()
	for p := range primes.Range(2, limit+1) {
		short := a.More(-int64(float64(s) * math.Log2(float64(p))))
		power := short.Pow(ball.Of(int64(p)), uint64(s))
		part := short.Quo(product, power)
		a.Set(&product, a.Sub(product, part))
		a.Drop(power, part)
	}
	tail := ball.Pow2(0).Quo(ball.Of(int64(limit)).Below()).Pow(s - 1)
	return a.Keep(a.Quo(one(), product.Widened(tail)))
}

// Peter Borwein's method averages the partial sums Hᵢ = 1 − 2^−s + … ± i^−s,
// with the coefficients of a Chebyshev polynomial of degree n as weights:
//
//	w₀ = 1    wᵢ = wᵢ₋₁ · 2(n+i−1)(n−i+1) / (i·(2i−1))
//
// The mean is within 3/(3+√8)ⁿ of (1 − 2^(1−s))·ζ(s). For binary splitting, a
// stretch of indices has its last weight P/Q, its total weight T/Q, its last sum
// C/D and its weighted total V/(Q·D).
type weighted struct{ p, q, t, c, d, v ball.Ball }

func zetaByWeights(a ball.Arith, s int64) ball.Ball {
	const bitsPerTerm = 2.54
	n := int64(float64(a.Prec)/bitsPerTerm) + 2
	a = a.More(int64(math.Log2(float64(n)))).Open()
	defer a.Close()
	all := splitWeights(a, s, n, 1, n+1)
	mean := a.Quo(all.v, a.Mul(all.d, a.Add(all.q, all.t))).Widened(ball.Pow2(2 - int64(bitsPerTerm*float64(n))))
	return a.Keep(a.Quo(mean, a.Sub(one(), one().Scaled(1-s))))
}

// splitWeights returns the stretch of the indices from lo to hi−1.
func splitWeights(a ball.Arith, s, n, lo, hi int64) weighted {
	if hi-lo == 1 {
		p, q := a.Mul(ball.Of(2*(n+lo-1)), ball.Of(n-lo+1)), a.Mul(ball.Of(lo), ball.Of(2*lo-1))
		return weighted{p, q, a.Share(p), ball.Of(lo%2*2 - 1), a.Pow(ball.Of(lo), uint64(s)), a.Share(p).NegatedIf(lo%2 == 0)}
	}
	a = a.Open()
	defer a.Close()
	ends := [3]int64{lo, (lo + hi) / 2, hi}
	var halves [2]weighted
	a.S.Fork(2, int64(min(float64(hi-lo)*float64(s), float64(a.Prec)/16)), func(inner *nat.Scope, i int) {
		a := ball.Arith{S: inner, Prec: a.Prec}
		halves[i] = splitWeights(a, s, n, ends[i], ends[i+1]).keep(a)
	})
	l, r := halves[0], halves[1]
	later := a.Mul(l.p, r.t)
	return weighted{
		p: a.Mul(l.p, r.p),
		q: a.Mul(l.q, r.q),
		t: a.Add(a.Mul(l.t, r.q), later),
		c: a.Add(a.Mul(l.c, r.d), a.Mul(r.c, l.d)),
		d: a.Mul(l.d, r.d),
		v: a.Add(a.Mul(r.d, a.Add(a.Mul(r.q, l.v), a.Mul(l.c, later))), a.Mul(a.Mul(l.d, l.p), r.v)),
	}.keep(a)
}

func (w weighted) keep(a ball.Arith) weighted {
	return weighted{a.Keep(w.p), a.Keep(w.q), a.Keep(w.t), a.Keep(w.c), a.Keep(w.d), a.Keep(w.v)}
}
