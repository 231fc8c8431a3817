package product

// Unrolling by v turns count factors into ⌊count/v⌋ blocks and a short tail. The
// blocks are the values of a chain v times as long. They all share a divisor, v!
// at the least for consecutive integers, which is taken out as one power, so the
// tree multiplies numbers that are shorter by about log₂(v/e) bits a factor.

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
)

// maxChainLength bounds the components of a chain, and so a polynomial's degree.
// Building a chain takes time quadratic in it.
const maxChainLength = 1<<12 + 1

// A split is the product rest·common^blocks.
type split struct {
	rest, common apnum.Int
	blocks       uint64
}

// whole multiplies a split out, and releases it.
func (s split) whole() apnum.Int { return mulAndFree(s.rest, s.common.Pow(s.blocks)) }

// cancelled multiplies out a numerator and a denominator with equal numbers of
// blocks, without what their common divisors share.
func cancelled(num, den split) (apnum.Int, apnum.Int) {
	shared := num.common.GCD(den.common)
	num.common, den.common = num.common.DivExact(shared), den.common.DivExact(shared)
	return num.whole(), den.whole()
}

func divideAndFree(x, y apnum.Int) apnum.Int {
	defer x.Release()
	defer y.Release()
	return x.DivExact(y)
}

// unrolling returns v for count values of a polynomial of that degree, which have
// about so many bits each.
func (r *request) unrolling(count int64, degree int, valueBits float64) int {
	degree = max(degree, 1)
	if r.unroll != 0 {
		return min(r.unroll, (maxChainLength-1)/degree)
	}
	// A chain of length L costs L² operations to build and L·v·valueBits/64 words to step.
	const longestChain, longestBlock, factorsPerOperation = 64, 4096, 16
	v := min(min(math.Sqrt(float64(count)/factorsPerOperation), longestChain)/float64(degree), longestBlock/(valueBits+1))
	return 1 << (bits.Len(uint(max(v, 1))) - 1)
}

// unrolled multiplies the first count values of d, none of which is zero.
func (r *request) unrolled(d differences, count int64, v int) split {
	blocks := count / int64(v)
	if blocks == 0 {
		return split{r.multiplyValues(d, count), r.eng.Int(1), 0}
	}
	common, chain := d.blocks(r.eng, v, blocks).primitive()
	return split{r.blocksAndTail(chain, d, count, v), common, uint64(blocks)}
}

// blocksAndTail multiplies the values of chain, which is d unrolled by v, and the
// values of d that fill no block.
func (r *request) blocksAndTail(chain, d differences, count int64, v int) apnum.Int {
	blocks, tail := count/int64(v), count%int64(v)
	rest := r.multiplyValues(chain, blocks)
	if tail == 0 {
		return rest
	}
	return mulAndFree(rest, r.multiplyValues(d.advanced(r.eng, r.eng.Int(count-tail)), tail))
}

// unrolledFactorial is unrolled for 1·2·…·n, whose chain needs no multiplication
// if v is a power of two.
// Block t is v!·C(tv, v), and C(i, v) has the chain {0, +, …, +, 0, +, 1} at i = 0.
func (r *request) unrolledFactorial(n int64, v int) split {
	naturals := r.progression(r.eng.Int(1), 1)
	if n < int64(v) || v&(v-1) != 0 {
		return r.unrolled(naturals, n, v)
	}
	chain := make(differences, v+1)
	for k := range chain {
		chain[k] = r.eng.Int(int64(k / v))
	}
	chain = chain.stretched(r.eng, v).next(r.eng)
	return split{r.blocksAndTail(chain, naturals, n, v), r.multiplyValues(naturals, int64(v)), uint64(n / int64(v))}
}

// progression returns the chain of first, first + step, and so on.
func (r *request) progression(first apnum.Int, step int64) differences {
	return differences{first, r.eng.Int(step)}
}

// repeated multiplies the first count values of d one after another.
func (r *request) repeated(d differences, count int64) apnum.Int {
	product, next := r.eng.Int(1), d.values(r.eng, count)
	for ; count > 0 && product.Err() == nil; count-- {
		product = mulAndFree(product, next())
	}
	return product
}
