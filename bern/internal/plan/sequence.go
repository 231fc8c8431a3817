package plan

import "fmt"

// A Sequence says which numbers a plan is for.
type Sequence string

// The sequences. Plans that name none are for Bernoulli numbers.
const (
	Bernoulli Sequence = ""
	Euler     Sequence = "euler"
)

// Name returns "B_k" or "E_k".
func (s Sequence) Name(k int64) string {
	if s == Euler {
		return fmt.Sprint("E_", k)
	}
	return fmt.Sprint("B_", k)
}

// IsNegative reports the sign of the number at an even k ≥ 2.
func (s Sequence) IsNegative(k int64) bool { return (k%4 == 0) == (s == Bernoulli) }

// HasResidue reports whether package modp gives the number at an even k ≥ 2 modulo the
// prime p. For B_k, the other primes are those of the denominator.
func (s Sequence) HasResidue(k int64, p uint64) bool {
	if s == Euler {
		return p > 2
	}
	return uint64(k)%(p-1) != 0
}
