package nat

import (
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/ntt/modword"
)

// A ring is the integers modulo m, for long chains of products. Its elements
// are variables, in a form that only the ring knows, and a result may be an
// operand. They are valid until the ring's scope closes.
type ring interface {
	enter(x Nat) *element
	leave(x *element) Nat
	mul(z, x, y *element)
	sub(z, x, y *element)
}

type element struct {
	limbs []uint64 // in a shortRing
	n     Nat      // in a longRing
}

// Modulus prepares m for products modulo m. It is valid until s closes.
func (s *Scope) Modulus(m Nat) Divisor { return s.NewDivisor(m, m.Len()+1) }

// ModBy is [Scope.Mod] for a prepared divisor.
func (s *Scope) ModBy(x Nat, m Divisor) Nat {
	q, r := s.DivModBy(x, m)
	s.Drop(q)
	return r
}

func (s *Scope) newRing(m Divisor) ring {
	if m.d.Len() > s.m.heap || !s.m.DividesBare(int(m.d.Len())) {
		return longRing{s, m}
	}
	limbs, basecase := slices.Clone(m.d.Words()), s.m.basecase
	n := len(limbs)
	return &shortRing{
		s: s, m: limbs, inverse: modword.Inverse(limbs[0], 0), divisor: limb.NewDivisor(make([]uint64, n), limbs),
		product: make([]uint64, 2*n), quotient: make([]uint64, n+1), scratch: make([]uint64, basecase.DivScratch(2*n, n)),
	}
}

// A longRing holds plain numbers, and divides by a kept reciprocal.
type longRing struct {
	s *Scope
	m Divisor
}

func (r longRing) enter(x Nat) *element { return &element{n: r.s.ModBy(x, r.m)} }
func (r longRing) leave(x *element) Nat { return r.s.Share(x.n) }

func (r longRing) mul(z, x, y *element) {
	r.s.Poll()
	product := r.s.Mul(x.n, y.n)
	r.s.Set(&z.n, r.s.ModBy(product, r.m))
	r.s.Drop(product)
}

func (r longRing) sub(z, x, y *element) {
	difference := r.s.Diff(x.n, y.n)
	if difference.Neg {
		r.s.Set(&difference.Abs, r.s.Sub(r.m.d, difference.Abs))
	}
	r.s.Set(&z.n, difference.Abs)
}

// A shortRing works in place on the heap. With an odd m of n limbs, it holds x
// in Montgomery's form, x·B^n mod m.
type shortRing struct {
	s       *Scope
	m       []uint64
	inverse uint64 // of m modulo B, or 0 if m is even
	divisor limb.Divisor

	product, quotient, scratch []uint64
}

func (r *shortRing) enter(x Nat) *element {
	z, at := &element{limbs: make([]uint64, len(r.m))}, 0
	if r.inverse != 0 {
		at = len(r.m)
	}
	clear(r.product)
	copy(r.product[at:], r.s.Mod(x, FromWords(r.m)).Words())
	r.divide(z)
	return z
}

func (r *shortRing) leave(x *element) Nat {
	z := &element{limbs: make([]uint64, len(r.m))}
	clear(r.product[copy(r.product, x.limbs):])
	r.reduce(z)
	return FromWords(z.limbs)
}

func (r *shortRing) mul(z, x, y *element) {
	r.s.Poll()
	r.s.m.basecase.Mul(r.product, x.limbs, y.limbs, r.scratch)
	r.reduce(z)
}

func (r *shortRing) reduce(z *element) {
	if r.inverse == 0 {
		r.divide(z)
	} else {
		limb.Reduce(z.limbs, r.product, r.m, r.inverse)
	}
}

func (r *shortRing) divide(z *element) {
	r.s.m.basecase.DivRemBy(r.quotient, z.limbs, r.product, &r.divisor, r.scratch)
}

func (r *shortRing) sub(z, x, y *element) {
	if limb.Sub(z.limbs, x.limbs, y.limbs) != 0 {
		limb.Add(z.limbs, z.limbs, r.m)
	}
}
