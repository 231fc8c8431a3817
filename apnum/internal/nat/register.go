package nat

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// A Register is a number that changes in place, for loops whose every step is
// linear. Its limbs belong to the scope that made it.
type Register struct {
	room storage.Span
	len  int64 // limbs in use, of which the last ones may be 0
}

// NewRegister returns a register that holds x, with room for so many limbs.
func (s *Scope) NewRegister(x Nat, room int64) Register {
	r := Register{s.Alloc(room), x.Len()}
	s.copy(r.room, x.span)
	return r
}

// Value returns a view of r, which is valid until r changes.
func (r *Register) Value() Nat { return View(r.limbs()) }

func (r *Register) limbs() storage.Span { return r.room.Slice(0, r.len) }

// Clear sets r to 0.
func (r *Register) Clear() { r.len = 0 }

// Add adds x to r.
func (r *Register) Add(s *Scope, x *Register) {
	if r.len < x.len {
		s.zero(r.room.Slice(r.len, x.len))
		r.len = x.len
	}
	if z, y := r.shortWords(), x.shortWords(); z != nil && y != nil {
		r.extend(limb.AddTo(z, y))
		return
	}
	r.extend(s.addTo(r.limbs(), x.limbs()))
}

// MulWord multiplies r by w.
func (r *Register) MulWord(s *Scope, w uint64) {
	if z := r.shortWords(); z != nil {
		r.extend(limb.Mul1(z, z, w, 0))
		return
	}
	var carry uint64
	s.each(pass{z: r.limbs(), x: r.limbs()}, func(z, x, _ []uint64) { carry = limb.Mul1(z, x, w, carry) })
	r.extend(carry)
}

// DropLimbs divides r by B^n, rounding down. Its room shrinks by as much.
func (r *Register) DropLimbs(n int64) {
	n = min(n, r.len)
	r.room, r.len = from(r.room, n), r.len-n
}

// shortWords returns the limbs, if one call of a kernel can take them.
func (r *Register) shortWords() []uint64 {
	if r.len == 0 || r.len > memoryBlock {
		return nil
	}
	return r.limbs().Words()
}

func (r *Register) extend(carry uint64) {
	if carry != 0 {
		setLimb(r.room, r.len, carry)
		r.len++
	}
}
