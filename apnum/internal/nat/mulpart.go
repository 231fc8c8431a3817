package nat

// MulHigh returns ⌊x·y / B^n⌋ or one less, and exactly that if n is 0.
// It ignores the limbs of each factor that cannot matter.
func (s *Scope) MulHigh(x, y Nat, n int64) Nat {
	s = s.Open()
	defer s.Close()
	// The limbs dropped from one factor are worth under B^(n−1) in the product.
	dropX, dropY := max(n-1-y.Len(), 0), max(n-1-x.Len(), 0)
	if dropX+dropY > n {
		return Nat{}
	}
	return s.Keep(s.Snug(s.Mul(x.High(dropX), y.High(dropY)).High(n - dropX - dropY)))
}

// MulMiddle returns (⌊x·y / B^lo⌋ + e) mod B^(hi−lo) for some e in {−1, 0, 1},
// with e = 0 if lo is 0.
func (s *Scope) MulMiddle(x, y Nat, lo, hi int64) Nat {
	s = s.Open()
	defer s.Close()
	return s.Keep(s.Snug(s.MulHigh(x.Low(hi), y.Low(hi), lo).Low(hi - lo)))
}

// Residual returns a·B^shift − x·y, which the caller knows to be under B^n in
// size. Only about n limbs of the product are then needed, modulo anything.
func (s *Scope) Residual(a Nat, shift int64, x, y Nat, n int64) Signed {
	s = s.Open()
	defer s.Close()
	r := s.Diff(s.Shl(a, 64*shift), s.Mul(x, y))
	assert(r.Abs.Len() <= n, "a residual is too large")
	return s.KeepSigned(r)
}

// reuse holds the transforms of a number that is a factor of many products.
type reuse struct{}

// Reused returns x marked as a factor of several products of one shape, which
// may then share its transform if there is room. The mark is valid until s
// closes, in any goroutine. Views and results do not inherit it.
func (s *Scope) Reused(x Nat) Nat {
	x.reuse = &reuse{}
	return x
}

// A Term is the product X·Y, negated if Neg is set.
type Term struct {
	X, Y Nat
	Neg  bool
}

// SumProducts returns the sum of each list of terms. A number that occurs in
// several terms is transformed once, and each sum is transformed back once.
func (s *Scope) SumProducts(sums ...[]Term) []Signed {
	s = s.Open()
	defer s.Close()
	results := make([]Signed, len(sums))
	for i, terms := range sums {
		var sum Signed
		for _, t := range terms {
			product := s.Mul(t.X, t.Y)
			s.SetSigned(&sum, s.AddSigned(sum, product.WithSign(t.Neg)))
			s.Drop(product)
		}
		results[i] = s.KeepSigned(sum)
	}
	return results
}
