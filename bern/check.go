package bern

// The check of every result, as in section 5 of Harvey's paper. Its size and
// leading bits must be those of 2·k!·ζ(k)/(2π)^k, worked out in floating point.
// And it must have the right residues at primes that did not build it, by
// Algorithm 1, which shares no table or kernel with the routines that did.
// Euler numbers have a formula and a plain routine of their own.

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
)

const (
	checkBits       = 40 // in the product of the primes of the check
	leastCheckPrime = 1 << 10
)

func (c *computation) check(magnitude apnum.Int) {
	if try.Must(magnitude.Sign()) <= 0 || !hasMagnitude(c.sequence, c.k, magnitude, c.denominator) {
		c.failCheck("its size or leading bits are wrong")
	}
	list, plain := c.checkPrimes(), (*modp.Solver).Plain
	if c.sequence == plan.Euler {
		plain = (*modp.Solver).EulerPlain
	}
	test := func(i int) {
		p := list[i]
		residue := try.Must(plain(c.newSolver(), uint64(c.k), p))
		if c.isNegative() {
			residue = p - residue
		}
		if !congruent(magnitude, c.denominator, residue, p) {
			c.failCheck(fmt.Sprint("its residue modulo ", p, " is wrong"))
		}
	}
	if c.plan.UsesResidues() {
		c.Each(len(list), test)
		return
	}
	for i := range list {
		test(i)
	}
}

func (c *computation) checkPrimes() (list []uint64) {
	for p, total := max(c.plan.PrimeBound, leastCheckPrime)|1, 0; total < checkBits; p += 2 {
		if primes.IsPrime(p) && c.sequence.HasResidue(c.k, p) {
			list, total = append(list, p), total+bits.Len64(p)-1
		}
	}
	return list
}

func (c *computation) failCheck(problem string) {
	try.Check(fmt.Errorf("%w: %s failed its check, as %s; test this machine's memory and disk", apnum.ErrWrongResult, c.name(), problem))
}

// hasMagnitude reports whether |num|/den is |B_k| or |E_k| as far as floating point can
// tell: to 29 bits for small k, and 17 bits at k = 10^8.
func hasMagnitude(sequence plan.Sequence, k int64, num, den apnum.Int) bool {
	want, slack := sequence.LogMagnitude(k)
	return math.Abs(log2(num)-log2(den)-want) <= 2*slack
}

// log2 returns log₂|x| for x ≠ 0.
func log2(x apnum.Int) float64 {
	var top [2]uint64
	skipped := max((try.Must(x.BitLen())+63)/64-2, 0)
	try.Check(x.ReadWords(top[:], skipped))
	return math.Log2(float64(top[1])*0x1p64+float64(top[0])) + float64(64*skipped)
}
