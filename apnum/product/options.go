package product

import (
	"fmt"
	"slices"

	"github.com/bigspill/bigspill/apnum"
)

// A Method is a way to compute a product. All give the same result.
type Method int

// The methods. Each function says which of them it offers.
const (
	// Fastest chooses by the arguments. It is the default.
	Fastest Method = iota
	// Repeated multiplies by one factor at a time. It takes quadratic time, and
	// is the baseline for comparisons.
	Repeated
	// Unrolled multiplies the values of an unrolled chain in a tree, and raises
	// their common divisor to a power. For a factorial this is the paper's scheme
	// (12), and for a binomial its scheme with v! cancelled.
	Unrolled
	// Doubling is the paper's analogue of binary powering, its scheme (14):
	// (2m)! = m!²·C(2m, m).
	Doubling
	// Primes multiplies out the prime factorisation.
	Primes
)

// String returns the method's name in lower case.
func (m Method) String() string {
	if names := []string{"fastest", "repeated", "unrolled", "doubling", "primes"}; m >= 0 && int(m) < len(names) {
		return names[m]
	}
	return fmt.Sprintf("Method(%d)", int(m))
}

// An Option changes how a product is computed.
type Option func(*request)

// Using selects the method. One that the function does not offer is an error.
func Using(m Method) Option { return func(r *request) { r.method = m } }

// Unroll sets the unrolling factor v, from 1 to 1024, of whatever chains the
// method uses. Without it, or with 0, v follows from the arguments.
func Unroll(v int) Option { return func(r *request) { r.unroll = v } }

const maxUnroll = 1024

// A request is one call's engine and options.
type request struct {
	eng    *apnum.Engine
	method Method
	unroll int
}

// newRequest applies the options. Every function offers Fastest besides the methods given.
func newRequest(eng *apnum.Engine, options []Option, offered ...Method) (*request, error) {
	r := &request{eng: eng}
	for _, apply := range options {
		apply(r)
	}
	if r.method != Fastest && !slices.Contains(offered, r.method) {
		return nil, fmt.Errorf("%w: the method %v does not apply to this product; choose from %v", apnum.ErrDomain, r.method, offered)
	}
	if r.unroll < 0 || r.unroll > maxUnroll {
		return nil, fmt.Errorf("%w: the unrolling factor %d is not between 1 and %d", apnum.ErrDomain, r.unroll, maxUnroll)
	}
	return r, nil
}
