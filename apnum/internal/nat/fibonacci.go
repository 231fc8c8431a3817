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
	"math"
	"math/bits"
)

// Fibonacci returns F(n).
func (s *Scope) Fibonacci(n uint64) Nat {
	s = s.Open()
	defer s.Close()
	f, l := s.halfway(n)
	if n%2 == 0 {
		return s.Keep(s.Mul(f, l))
	}
	s.Set(&f, s.nextFibonacci(f, l))
	s.Set(&f, s.Mul(f, l))
	s.Drop(l)
	return s.Keep(s.lessSign(f, 1, n/2))
}

// Lucas returns L(n).
func (s *Scope) Lucas(n uint64) Nat {
	s = s.Open()
	defer s.Close()
	if n%2 == 0 && n > 0 {
		s.Require(fibonacciBits(n))
		l := s.Lucas(n / 2)
		s.Set(&l, s.Sqr(l))
		return s.Keep(s.lessSign(l, 2, n/2))
	}
	f, l := s.halfway(n)
	if n == 0 {
		return l
	}
	next := s.Share(l)
	s.stepLucas(&f, &next)
	s.Drop(f)
	s.Set(&l, s.Mul(next, l))
	s.Drop(next)
	return s.Keep(s.lessSign(l, 1, n/2))
}

func fibonacciBits(n uint64) float64 { return float64(n) * math.Log2(math.Phi) }

// halfway returns F(k) and L(k) for k = ⌊n/2⌋, unless F(n) could not be stored.
func (s *Scope) halfway(n uint64) (f, l Nat) {
	s.Require(fibonacciBits(n))
	f, l = Nat{}, Word(2)
	for i := bits.Len64(n) - 1; i > 0; i-- {
		products := s.SumProducts([]Term{{X: f, Y: l}}, []Term{{X: l, Y: l}})
		s.Drop(f, l)
		f, l = products[0].Abs, s.lessSign(products[1].Abs, 2, n>>i>>1)
		if n>>i&1 == 1 {
			s.stepLucas(&f, &l)
		}
	}
	return f, l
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
