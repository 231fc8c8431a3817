package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/elementary"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// shortest returns the fewest decimal digits that read back as x at precision p,
// and the nearest to x of those. Here x is not negative.
//
// Let n be the number of digits that p holds. Any decimal of at most n digits
// prints as it was read. So if one of them reads as x, it is x rounded to n
// digits, less the zeros at its end. Otherwise we try n+1 digits and on, which
// takes three more tries at the most.
//
// The numbers that read as x lie evenly around it, so the nearest decimal is the
// only one to try. The exception is a power of 2, where they reach twice as far
// up as down. There the next decimal up may do when the nearest does not.
func (c call) shortest(x ball.Dyadic, p Precision) (z numeral, exponent int64) {
	n := c.heldDigits(x, p.Digits(10), 10)
	c.requireHeap(n)
	if p == Exact || n < p.Digits(10) || x.IsZero() { // these are all its digits
		z, exponent = c.scientific(x, n, 10)
		return z.trimmed(), exponent
	}
	a := c.arith(p)
	for ; ; n++ {
		nearest, exponent := c.significand(x, n, 10)
		candidates := []nat.Nat{nearest.Abs}
		if x.Abs.IsOne() {
			candidates = append(candidates, c.Inc(nearest.Abs))
		}
		for _, digits := range candidates {
			read := a.Settle(elementary.Scaled(a.Reduce(ball.Natural(digits)), radixOf(a, 10), exponent-n+1))
			if a.Cmp(read.Dyadic, x) == 0 {
				length := c.DigitCount(digits, 10) // one more after 99…9
				return numeral{digits: c.Digits(digits, 10), first: length, point: length - 1}.trimmed(), exponent + length - n
			}
		}
	}
}
