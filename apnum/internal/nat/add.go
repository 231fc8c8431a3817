package nat

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// Cmp returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (s *Scope) Cmp(x, y Nat) int {
	order := cmp.Or(cmp.Compare(x.Len(), y.Len()), cmp.Compare(x.top, y.top))
	if order != 0 || x.span.Same(y.span) {
		return order
	}
	s.run(pass{x: x.span, y: y.span, downward: true}, func(_, x, y []uint64) bool {
		order = limb.Cmp(x, y)
		return order == 0
	})
	return order
}

// Add returns x + y.
func (s *Scope) Add(x, y Nat) Nat {
	if x.Len() < y.Len() {
		x, y = y, x
	}
	return s.AddAt(x, y, 0)
}

// AddAt returns x + y·B^n.
func (s *Scope) AddAt(x, y Nat, n int64) Nat {
	if y.IsZero() {
		return s.Share(x)
	}
	longer, shorter := x.High(n), y
	if longer.Len() < shorter.Len() {
		longer, shorter = shorter, longer
	}
	end := n + longer.Len()
	z := s.Alloc(end + 1)
	if n > 0 {
		s.put(z.Slice(0, n), x.Low(n))
	}
	setLimb(z, end, s.carryPass(adding(), z.Slice(n, end), longer.span, shorter.span))
	return s.Finish(z)
}

// Sub returns x − y, which must not be negative.
func (s *Scope) Sub(x, y Nat) Nat {
	if y.IsZero() {
		return s.Share(x)
	}
	assert(x.Len() >= y.Len(), "a difference is negative")
	z := s.Alloc(x.Len())
	assert(s.carryPass(subtracting(), z, x.span, y.span) == 0, "a difference is negative")
	return s.Finish(z)
}

// Inc returns x + 1.
func (s *Scope) Inc(x Nat) Nat { return s.Add(x, Word(1)) }

// Dec returns x − 1.
func (s *Scope) Dec(x Nat) Nat { return s.Sub(x, Word(1)) }
