package nat

// The Fibonacci and Lucas numbers double together:
//
//	F(2k) = F(k)·L(k)               L(2k) = L(k)² − 2·(−1)^k
//	F(k+1) = (F(k) + L(k))/2        L(k+1) = F(k+1) + 2·F(k)
//
// The two products share the transform of L(k). The last doubling wants only one
// of the two, and takes one product for an odd index too:
//
//	F(2k+1) = F(k+1)·L(k) − (−1)^k  L(2k+1) = L(k+1)·L(k) − (−1)^k

import (
	"fmt"
	"math"
)

// Fibonacci returns F(n).
func (s *Scope) Fibonacci(n uint64) Nat {
	return s.finishSequence("fibonacci", n, func(s *Scope) Nat {
		f, l := s.fibonacciPair(n / 2)
		if n%2 == 0 {
			return s.Mul(f, l)
		}
		s.Set(&f, s.nextFibonacci(f, l))
		s.Set(&f, s.Mul(f, l))
		s.Drop(l)
		return s.lessSign(f, 1, n/2)
	})
}

// Lucas returns L(n).
func (s *Scope) Lucas(n uint64) Nat {
	if n == 0 {
		return Word(2)
	}
	return s.finishSequence("lucas", n, func(s *Scope) Nat {
		if n%2 == 0 {
			l := s.Lucas(n / 2)
			s.Set(&l, s.Sqr(l))
			return s.lessSign(l, 2, n/2)
		}
		f, l := s.fibonacciPair(n / 2)
		next := s.Share(l)
		s.stepLucas(&f, &next)
		s.Drop(f)
		s.Set(&l, s.Mul(next, l))
		s.Drop(next)
		return s.lessSign(l, 1, n/2)
	})
}

func fibonacciBits(n uint64) float64 { return float64(n) * math.Log2(math.Phi) }

// finishSequence refuses a term that could not be stored, and makes a step of a long one.
func (s *Scope) finishSequence(name string, n uint64, compute func(s *Scope) Nat) Nat {
	s.Require(fibonacciBits(n))
	if s.Tracks(int64(fibonacciBits(n) / 64)) {
		return s.ResumeNat(Step{Name: fmt.Sprint(name, "-", n), Stage: name}, compute)
	}
	s = s.Open()
	defer s.Close()
	return s.Keep(compute(s))
}

// fibonacciPair returns F(k) and L(k).
func (s *Scope) fibonacciPair(k uint64) (f, l Nat) {
	const longestInAWord = 90
	if k <= longestInAWord {
		f, next := uint64(0), uint64(1)
		for range k {
			f, next = next, f+next
		}
		return Word(f), Word(2*next - f)
	}
	double := func(s *Scope) []Signed {
		f, l := s.fibonacciPair(k / 2)
		products := s.SumProducts([]Term{{X: f, Y: l}}, []Term{{X: l, Y: l}})
		s.Drop(f, l)
		if f, l = products[0].Abs, s.lessSign(products[1].Abs, 2, k/2); k%2 == 1 {
			s.stepLucas(&f, &l)
		}
		return []Signed{f.Signed(), l.Signed()}
	}
	var both []Signed
	if s.Tracks(int64(fibonacciBits(k) / 64)) {
		both = s.Resume(Step{Name: "half", Share: 0.5}, double)
	} else {
		both = double(s)
	}
	return both[0].Abs, both[1].Abs
}

func (s *Scope) nextFibonacci(f, l Nat) Nat {
	sum := s.Add(f, l)
	defer s.Drop(sum)
	return s.Shr(sum, 1)
}

// stepLucas moves f and l from index k to k+1.
func (s *Scope) stepLucas(f, l *Nat) {
	s.Set(l, s.nextFibonacci(*f, *l))
	s.Set(f, s.Shl(*f, 1))
	s.Set(f, s.Add(*f, *l))
	*f, *l = *l, *f
}

// lessSign returns x − w·(−1)^k, and drops x.
func (s *Scope) lessSign(x Nat, w, k uint64) Nat {
	defer s.Drop(x)
	if k%2 == 1 {
		return s.Add(x, Word(w))
	}
	return s.Sub(x, Word(w))
}
