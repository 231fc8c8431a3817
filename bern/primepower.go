package bern

// B_k and E_k modulo q = p^e, in time proportional to p. Both come from a
// multiplication theorem, expanded in powers of p. Only e terms of the expansion count,
// so what is left is a sum of polynomials in x times one high power of x, over p or
// fewer values of x.

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/ntt/modword"
)

// A primePower is the modulus q = p^e.
type primePower struct {
	p, q uint64
	e    int64
}

// primePowers factors m > 0.
func primePowers(m uint64) (parts []primePower) {
	for _, p := range primeFactors(m) {
		part := primePower{p: p, q: 1}
		for ; m%p == 0; m /= p {
			part.q, part.e = part.q*p, part.e+1
		}
		if part.e > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// lift returns the residue modulo m that is x modulo q, and 0 modulo m/q.
func (r primePower) lift(x, m uint64) uint64 {
	return m / r.q * r.mul(x, modword.Inverse(m/r.q, r.q))
}

func (r primePower) mul(a, b uint64) uint64 { return modword.Mul(a, b, r.q) }
func (r primePower) pow(a, n uint64) uint64 { return modword.Pow(a, n, r.q) }
func (r primePower) add(a, b uint64) uint64 { return addMod(a, b, r.q) }
func (r primePower) neg(a uint64) uint64    { return (r.q - a) % r.q }
func (r primePower) quo(a, b uint64) uint64 { return r.mul(a, modword.Inverse(b, r.q)) }

// addMod returns a + b mod m, for a and b below m.
func addMod(a, b, m uint64) uint64 {
	if a >= m-b {
		return a - (m - b)
	}
	return a + b
}

// binomial returns C(k, j) mod q.
func (r primePower) binomial(eng *apnum.Engine, k, j int64) uint64 {
	return try.Must(try.Must(product.Binomial(eng, eng.Int(k), eng.Int(j))).ModWord(r.q))
}

// powerSum returns Σ weights[j]·x^(k−j), over j ≤ k and count values of x from first on
// in steps of step.
func (r primePower) powerSum(eng *apnum.Engine, weights []uint64, k int64, first, step, count uint64) (total uint64) {
	const stretch = 1 << 16
	weights = weights[:min(int64(len(weights)-1), k)+1]
	exponent := uint64(k) + 1 - uint64(len(weights))
	sums := make([]uint64, (count+stretch-1)/stretch)
	try.Check(eng.Parallel(len(sums), func(i int) error {
		var sum uint64
		x := r.add(first, r.mul(step, uint64(i)*stretch))
		for range min(count-uint64(i)*stretch, stretch) {
			var value uint64
			for _, w := range weights {
				value = r.add(r.mul(value, x), w)
			}
			sum, x = r.add(sum, r.mul(value, r.pow(x, exponent))), r.add(x, step%r.q)
		}
		sums[i] = sum
		return nil
	}))
	for _, sum := range sums {
		total = r.add(total, sum)
	}
	return total
}

// bernoulliBySums returns the function from an even k > 0 that p − 1 does not divide to B_k mod q.
//
// B_k = p^(k−1)·Σ B_k(a/p), over a from 0 up to p. Take a c with c^k ≢ 1 (mod p). The
// fractions c·a/p − t, with t = ⌊c·a/p⌋, are the same ones in another order. Expanding both
// sums and subtracting cancels the terms with 1/p, and leaves
//
//	(1 − c^k)·B_k = Σ_a Σ_(j≥1) C(k, j)·p^(j−1)·(B_j(−t) − c^j·B_j)·(c·a)^(k−j).
//
// Here B_j(−t) = B_j − j·Σ (−i)^(j−1), over i from 1 to t. If p divides the denominator of
// B_j, it divides 1 − c^j too. So the terms with j > e vanish.
func (r primePower) bernoulliBySums(eng *apnum.Engine) func(k int64) uint64 {
	scaled := []uint64{0} // p^(j−1)·B_j
	for j, b := range eng.Bernoulli(1, r.e) {
		b = b.Mul(eng.Uint(r.p).Pow(uint64(j - 1)).Rat())
		scaled = append(scaled, r.quo(try.Must(b.Num().ModWord(r.q)), try.Must(b.Denom().ModWord(r.q))))
	}
	return func(k int64) (sum uint64) {
		c := uint64(2)
		for modword.Pow(c, uint64(k), r.p) == 1 {
			c++
		}
		weights, slopes := make([]uint64, r.e+1), make([]uint64, r.e+1)
		for j := uint64(1); j <= uint64(r.e); j++ {
			binomial := r.binomial(eng, k, int64(j))
			weights[j] = r.mul(r.mul(binomial, scaled[j]), r.add(1, r.neg(r.pow(c, j))))
			slopes[j] = r.neg(r.mul(r.mul(binomial, j), r.pow(r.p, j-1)))
		}
		for t := range c {
			lo, hi := (t*r.p+c-1)/c, ((t+1)*r.p+c-1)/c
			sum = r.add(sum, r.powerSum(eng, weights, k, r.mul(c, lo), c, hi-lo))
			for j := uint64(1); j <= uint64(r.e); j++ {
				weights[j] = r.add(weights[j], r.mul(slopes[j], r.pow(r.neg(t+1), j-1)))
			}
		}
		return r.quo(sum, r.add(1, r.neg(r.pow(c, uint64(k)))))
	}
}
