package bernoulli

import (
	"fmt"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/try"
)

// setNumerators turns the sums into numerators that belong to owner. Threads take a
// run of rows each, and carry the factor 2·k!/(2π)^k from one row to the next.
func setNumerators(a ball.Arith, owner *nat.Scope, rows []row, pi func(ball.Arith) ball.Ball) {
	const longestRun, leastRun = 256, 16 // starting one costs about as much as ten rows
	last := &rows[len(rows)-1]
	a = a.At(last.bits + 64)
	twoPi := pi(a).Scaled(1)
	ratio := a.Quo(ball.Of(1), a.Sqr(twoPi))

	threads := a.S.Threads()
	runs := (len(rows) + longestRun*threads - 1) / (longestRun * threads) * threads
	runs = max(min(runs, len(rows)/leastRun), 1)
	a.S.Fork(runs, last.limbs()+int64(len(rows)), func(s *nat.Scope, i int) {
		i = runs - 1 - i // the dearest first
		run := rows[len(rows)*i/runs : len(rows)*(i+1)/runs]
		a := ball.Arith{S: s, Prec: run[len(run)-1].bits + int64(bits.Len(uint(len(run))))}
		first := run[0].k
		factor := a.Mul(a.More(64).Pow(ratio, uint64(first/2)), ProductOver(a.More(64), 1, first+1)).Scaled(1)
		ratio := a.Reused(a.Trim(ratio))
		for j := range run {
			r := &run[j]
			if j > 0 {
				a.Set(&factor, a.Mul(factor, ratio))
				a.Set(&factor, a.Mul(factor, ProductOver(a, r.k-1, r.k+1)))
			}
			r.setNumerator(a, owner, factor)
		}
	})
}

// ProductOver returns the product of the integers from lo up to hi.
func ProductOver(a ball.Arith, lo, hi int64) ball.Ball {
	if (hi-lo)*int64(bits.Len64(uint64(hi))) < 64 {
		product := int64(1)
		for n := lo; n < hi; n++ {
			product *= n
		}
		return ball.Of(product)
	}
	a = a.Open()
	defer a.Close()
	return a.Keep(a.Mul(ProductOver(a, lo, (lo+hi)/2), ProductOver(a, (lo+hi)/2, hi)))
}

func (r *row) setNumerator(a ball.Arith, owner *nat.Scope, factor ball.Ball) {
	a = a.At(r.accuracy + 4).Open()
	defer a.Close()
	// Leaving out the 1 of ζ(k) makes the product shorter by k bits.
	size := a.Add(factor, a.More(-r.k+2).Mul(factor, r.zetaLessOne(a.S)))
	size = a.Mul(size, ball.Natural(r.Den).Ball())

	point := -size.Mid.Exp
	fraction := int64(size.Mid.Abs.WordAt(point - 64))
	if size.Rad.Top() > -guardBits || max(fraction, ^fraction)>>(64-guardBits) != 0 {
		try.Check(fmt.Errorf("%w: the numerator of B_%d did not come out whole; suspect the memory or the disk", nat.ErrWrongResult, r.k))
	}
	num := a.S.Shr(size.Mid.Abs, point)
	if fraction < 0 {
		num = a.S.Inc(num)
	}
	r.Num = owner.Share(num).WithSign(r.k%4 == 0)
}

// zetaLessOne returns ζ(k) − 1, and frees the sum S of the odd terms. With x = 2^−k,
//
//	ζ(k) − 1 = (x + S)/(1 − x) = (x + S)·(1 + x)·(1 + x²)·(1 + x⁴)⋯
//
// The tail of the sum and all roundings are each below 2^−accuracy, where the 128 units
// of setPrecisions cover those made here.
func (r *row) zetaLessOne(s *nat.Scope) ball.Ball {
	defer r.sum.owner.Close()
	point := 64 * r.limbs()
	z := s.AddAt(r.sum.Value(), nat.Word(1<<((point-r.k)%64)), (point-r.k)/64)
	for shift := r.k; shift < point; shift *= 2 {
		rest := s.Shr(z, shift)
		s.Set(&z, s.Add(z, rest))
		s.Drop(rest)
	}
	return ball.Natural(z).Scaled(-point).Ball().Widened(ball.Pow2(2 - r.accuracy))
}
