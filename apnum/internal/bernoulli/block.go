// Package bernoulli computes blocks of consecutive Bernoulli numbers.
//
// For even k the numerator is D·2·k!·ζ(k)/(2π)^k in size, where D is the denominator.
// Neighbouring indices share nearly all of that. The terms n^−k of ζ(k) take one
// multiplication by a word to get from k to k − 2 (sums.go), and the other factor
// takes one long product to get from k to k + 2 (numerators.go).
//
// The arithmetic is on balls, with 32 bits after the point. So each numerator is
// proved, and is also checked: a wrong ball is unlikely to hold an integer at all.
package bernoulli

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/primes"
)

// MaxIndex keeps the square of every n within a word.
const MaxIndex = 1 << 35

const (
	guardBits = 32
	// leastByZeta is the first index that the method serves. Below it, the series
	// converges too slowly.
	leastByZeta = 14
)

// A Fraction is a Bernoulli number in lowest terms.
type Fraction struct {
	Num nat.Signed
	Den nat.Nat
}

// A row is the work on one even index.
type row struct {
	Fraction
	k        int64
	accuracy int64  // ζ(k) is needed to within 2^−accuracy
	cutoff   uint64 // the terms from this n on add up to less than that
	bits     int64  // each other term is carried in units of 2^−bits or smaller
	sum      sharedSum
}

// limbs returns how many limbs of the row's sum lie after the point.
func (r *row) limbs() int64 { return nat.LimbsFor(r.bits) }

// log2Above returns a little more than log₂|B_k|, for even k ≥ 2.
func log2Above(k int64) float64 {
	logFactorial, _ := math.Lgamma(float64(k) + 1)
	return 3 + (logFactorial-float64(k)*math.Log(2*math.Pi))/math.Ln2
}

// BlockLen returns how many even indices from first on a block should have, for
// its numbers to take about so many words. Longer blocks share more of their set-up.
func BlockLen(first, words int64) int64 {
	const mostRows, mostWords = 1024, 1 << 25
	n := int64(mostRows)
	for n > 1 && float64(n)*log2Above(first+2*n)/64 > float64(min(words, mostWords)) {
		n -= n/8 + 1
	}
	return n
}

// Block returns B_k for n even indices from first ≥ 2 on. It uses about cacheWords
// of memory at a time for each thread, beside the results.
func Block(s *nat.Scope, first, n, cacheWords int64, pi func(ball.Arith) ball.Ball) []Fraction {
	s.Require(float64(n) * log2Above(first+2*n))
	rows := make([]row, n)
	for i := range rows {
		rows[i].k, rows[i].Den = first+2*int64(i), nat.Word(1)
	}
	setDenominators(s, rows)
	small := min(max(leastByZeta-first, 0)/2, n)
	for i := range small {
		rows[i].Num = smallNumerator(&rows[i])
	}
	if large := rows[small:]; len(large) > 0 {
		inner := s.Open()
		defer inner.Close()
		setPrecisions(large)
		addUpTerms(inner, large, cacheWords)
		setNumerators(ball.Arith{S: inner}, s, large, pi)
	}
	results := make([]Fraction, n)
	for i := range rows {
		results[i] = rows[i].Fraction
	}
	return results
}

// setDenominators sieves. By the theorem of von Staudt and Clausen, the denominator
// of B_k is the product of the primes p for which p − 1 divides k.
func setDenominators(s *nat.Scope, rows []row) {
	first, last := rows[0].k, rows[len(rows)-1].k
	for p := range primes.Range(2, uint64(last)+2) {
		step := max(int64(p)-1, 2)
		for k := (first + step - 1) / step * step; k <= last; k += step {
			den := &rows[(k-first)/2].Den
			s.Set(den, s.MulAddWord(*den, p, 0))
		}
		s.Poll()
	}
}

// smallNumerator uses the rest of that theorem: B_k + Σ 1/p is an integer. Below
// leastByZeta, |B_k| < 1/2 and the sum lies between 1/2 and 3/2, so the integer is 1.
func smallNumerator(r *row) nat.Signed {
	den := r.Den.Limb(0)
	num := int64(den)
	for p := range primes.Range(2, uint64(r.k)+2) {
		if den%p == 0 {
			num -= int64(den / p)
		}
	}
	return nat.Int64(num)
}

// setPrecisions meets the conditions of sums.go. By the integral test, the terms
// from c on add up to less than (c − 1)^(1−k).
func setPrecisions(rows []row) {
	below := &row{cutoff: 1}
	for i := range rows {
		r := &rows[i]
		r.accuracy = int64(log2Above(r.k)) + r.Den.BitLen() + guardBits + 4
		r.cutoff = max(uint64(math.Exp2(float64(r.accuracy)/float64(r.k-1)))+3, below.cutoff)
		errors := r.cutoff*uint64(len(rows)+1) + 128
		r.bits = max(r.accuracy+int64(bits.Len64(errors)), below.bits+int64(bits.Len64(below.cutoff*below.cutoff)))
		below = r
	}
}
