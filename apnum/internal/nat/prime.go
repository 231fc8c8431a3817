package nat

// The Baillie–PSW test is a strong test to base 2 and a Lucas test. Every prime
// passes both. The composites that pass one seem never to pass the other: none
// is known, and there is none below 2^64.
//
// The Lucas test is the extra strong one. Take the least P ≥ 3 for which P² − 4
// has the Jacobi symbol −1, and let n + 1 = d·2^t with d odd. In the field of n²
// elements, a root α of x² − Px + 1 has α^(n+1) = 1. So α^d = ±1, or else some
// α^(d·2^i) with i < t − 1 is a root of −1. With V(k) = α^k + α^−k, the first
// says V(d) = ±2 and V(d+1) = ±P, and the second says V(d·2^i) = 0.

import "github.com/bigspill/bigspill/apnum/primes"

// ProbablyPrime reports whether n passes the Baillie–PSW test.
func (s *Scope) ProbablyPrime(n Nat) bool {
	if w, ok := n.Uint64(); ok {
		return primes.IsPrime(w)
	}
	for p := range primes.Range(2, sieveBound(n)/64) {
		if s.ModWord(n, p) == 0 {
			return false
		}
	}
	return s.bailliePSW(n)
}

// sieveBound balances the remainders of n by small primes against the tests that
// they save, in a search for a prime.
func sieveBound(n Nat) uint64 {
	size := uint64(min(n.BitLen(), 1<<16))
	return size * size / 8
}

// NextPrime returns the least probable prime above x.
func (s *Scope) NextPrime(x Nat) Nat {
	if w, ok := x.Uint64(); ok {
		for w++; w != 0; w++ {
			if primes.IsPrime(w) {
				return Word(w)
			}
		}
	}
	s = s.Open()
	defer s.Close()
	composite := make([]bool, min(2*x.BitLen(), 1<<18)) // about three times the mean gap
	for start := s.Inc(x); ; s.Set(&start, s.Add(start, Word(uint64(len(composite))))) {
		clear(composite)
		for p := range primes.Range(2, sieveBound(start)) {
			s.Poll()
			for i := (p - s.ModWord(start, p)) % p; i < uint64(len(composite)); i += p {
				composite[i] = true
			}
		}
		for i, known := range composite {
			if known {
				continue
			}
			n := s.Add(start, Word(uint64(i)))
			if s.bailliePSW(n) {
				return s.Keep(n)
			}
			s.Drop(n)
		}
	}
}

// bailliePSW needs an odd n above 2.
func (s *Scope) bailliePSW(n Nat) bool {
	s = s.Open()
	defer s.Close()
	r := s.newRing(s.Modulus(n))
	return s.passesStrongTest(r, n) && s.passesLucasTest(r, n)
}

// equals reports whether x is the reduced number y.
func (s *Scope) equals(r ring, x *element, y Nat) bool {
	plain := r.leave(x)
	defer s.Drop(plain)
	return s.Cmp(plain, y) == 0
}

func (s *Scope) passesStrongTest(r ring, n Nat) bool {
	minusOne := s.Dec(n)
	twos := s.TrailingZeros(minusOne)
	x := power(r, Word(2), s.Shr(minusOne, twos))
	if s.equals(r, x, Word(1)) {
		return true
	}
	for range twos {
		if s.equals(r, x, minusOne) {
			return true
		}
		r.mul(x, x, x)
	}
	return false
}

func (s *Scope) passesLucasTest(r ring, n Nat) bool {
	p := uint64(3)
	for ; s.Jacobi(Word(p*p-4), n) != -1; p++ {
		if p == 20 && s.isSquare(n) { // for which the search would never end
			return false
		}
	}
	above := s.Inc(n)
	twos := s.TrailingZeros(above)
	v, next := lucasPair(r, Word(p), s.Shr(above, twos))
	if s.equals(r, v, Word(2)) && s.equals(r, next, Word(p)) ||
		s.equals(r, v, s.Sub(n, Word(2))) && s.equals(r, next, s.Sub(n, Word(p))) {
		return true
	}
	two := r.enter(Word(2))
	for range twos - 1 {
		if s.equals(r, v, Nat{}) {
			return true
		}
		r.mul(v, v, v)
		r.sub(v, v, two)
	}
	return false
}

func (s *Scope) isSquare(n Nat) bool {
	root, rem := s.RootRem(n, 2)
	s.Drop(root, rem)
	return rem.IsZero()
}
