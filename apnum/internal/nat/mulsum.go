package nat

import (
	"slices"

	"github.com/bigspill/bigspill/ntt"
)

// A Term is the product X·Y, negated if Neg is set.
type Term struct {
	X, Y Nat
	Neg  bool
}

func (t Term) isZero() bool { return t.X.IsZero() || t.Y.IsZero() }

func (t Term) len() int64 { return t.X.Len() + t.Y.Len() }

// SumProducts returns the sum of each list of terms. A number that occurs in
// several terms is transformed once, and each sum is transformed back once.
func (s *Scope) SumProducts(sums ...[]Term) []Signed {
	if results, ok := s.sumTogether(sums); ok {
		return results
	}
	if half := len(sums) / 2; half > 0 {
		return append(s.SumProducts(sums[:half]...), s.SumProducts(sums[half:]...)...)
	}
	results := make([]Signed, len(sums))
	for i, terms := range sums {
		results[i] = s.sumApart(terms)
	}
	return results
}

func (s *Scope) sumApart(terms []Term) (sum Signed) {
	for _, t := range terms {
		product := s.Mul(t.X, t.Y)
		s.SetSigned(&sum, s.AddSigned(sum, product.WithSign(t.Neg)))
		s.Drop(product)
	}
	return sum
}

// sumTogether makes all the sums with one plan, if that pays.
func (s *Scope) sumTogether(sums [][]Term) ([]Signed, bool) {
	limbs, overlap, ok := s.m.measureSums(sums)
	if !ok {
		return nil, false
	}
	plan, factors := s.m.plan(limbs, overlap), factorsOf(sums)
	if plan == nil {
		return nil, false
	}
	// Sharing is not worth going to disk for.
	if plan.Workspace(len(factors), len(sums)) > s.m.cfg.Maxblocksize && plan.Workspace(1, 1) <= s.m.cfg.Maxblocksize {
		return nil, false
	}
	s = s.Open()
	defer s.Close()
	requests := make([]ntt.Sum, len(sums))
	for i, terms := range sums {
		requests[i] = s.request(terms)
	}
	if !s.convolve(plan, requests...) {
		return nil, false
	}
	results := make([]Signed, len(sums))
	for i, r := range requests {
		results[i] = s.KeepSigned(s.fromTwosComplement(r.Into))
	}
	return results, true
}

// measureSums returns the arguments for a plan. It reports false unless there are
// several products, all long enough for a transform and of much the same length.
func (m *Machine) measureSums(sums [][]Term) (limbs, overlap int64, ok bool) {
	const mostTerms = 16
	var count, total int64
	for _, terms := range sums {
		var shorter int64
		for _, t := range terms {
			if t.isZero() {
				continue
			}
			if len(terms) > mostTerms || !m.prefersNTT(t.X.Len(), t.Y.Len(), sharedProduct) {
				return 0, 0, false
			}
			shorter += min(t.X.Len(), t.Y.Len())
			limbs, count, total = max(limbs, t.len()), count+1, total+t.len()
		}
		overlap = max(overlap, shorter)
	}
	return limbs, overlap, count > 1 && 5*total >= 4*count*limbs
}

// request leaves a limb for the carries and the sign.
func (s *Scope) request(terms []Term) (r ntt.Sum) {
	var limbs int64
	for _, t := range terms {
		if !t.isZero() {
			r.Terms = append(r.Terms, ntt.Term{X: t.X.span, Y: t.Y.span, Negative: t.Neg})
			limbs = max(limbs, t.len()+1)
		}
	}
	r.Into = s.Alloc(limbs)
	return r
}

// factorsOf lists the distinct factors.
func factorsOf(sums [][]Term) (factors []Nat) {
	for _, terms := range sums {
		for _, t := range terms {
			for _, x := range [2]Nat{t.X, t.Y} {
				if indexOf(factors, x) < 0 {
					factors = append(factors, x)
				}
			}
		}
	}
	return factors
}

func indexOf(list []Nat, x Nat) int {
	return slices.IndexFunc(list, func(y Nat) bool { return x.span.Same(y.span) })
}
