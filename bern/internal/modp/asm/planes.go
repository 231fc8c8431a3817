package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// planeSums adds up vectors of bytes in 16-bit lanes, for each plane. The sum
// of whole lanes wraps around, but together with the sum of their high bytes it
// determines the sum of the low ones.
type planeSums struct {
	*frame
	slots []Mem // for each plane, the whole lanes and then the high bytes
	live  []Op  // where each is during a block
}

// newPlaneSums starts from zero, with as many sums in registers as allowed.
func newPlaneSums(f *frame, planes, registers int) *planeSums {
	s := &planeSums{frame: f}
	for i := range 2 * planes {
		s.slots = append(s.slots, f.slot())
		if i < registers {
			s.live = append(s.live, f.zero())
		} else {
			f.move(f.zero(), s.slots[i])
			s.live = append(s.live, s.slots[i])
		}
	}
	return s
}

// add adds bytes to one plane, and overwrites it.
func (s *planeSums) add(plane int, bytes reg.VecVirtual) {
	s.accumulate(s.live[2*plane], bytes)
	VPSRLW(U8(8), bytes, bytes)
	s.accumulate(s.live[2*plane+1], bytes)
}

func (s *planeSums) accumulate(sum, v Op) {
	if IsMem(sum) {
		s.move(s.apply(VPADDW, sum, v), sum)
	} else {
		VPADDW(v, sum, sum)
	}
}

// settle leaves the sums of the even and of the odd bytes in the slots.
func (s *planeSums) settle() {
	for i := 0; i < len(s.live); i += 2 {
		whole, odd := s.load(s.live[i]), s.load(s.live[i+1])
		s.move(odd, s.slots[i+1])
		VPSLLW(U8(8), odd, odd)
		VPSUBW(odd, whole, whole)
		s.move(whole, s.slots[i])
	}
}

// holding returns the settled slot that has the sums of a byte position.
func (s *planeSums) holding(plane, position int) Mem { return s.slots[2*plane+position%2] }
