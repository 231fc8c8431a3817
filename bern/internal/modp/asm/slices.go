package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	sliceBits  = 52
	sliceBytes = 64
	sliceGroup = 8

	compareNotLess = 5
)

// Truth tables for VPTERNLOGQ are expressions in those of its destination and
// of its other two operands, from last to first.
const inPlace, second, first = 0xf0, 0xcc, 0xaa

// A blockSwap is one stage of transposing a square of bits.
type blockSwap struct {
	size int
	mask reg.VecVirtual
}

// lowerBlocks has the bits of the lower block of each pair.
func lowerBlocks(size int) uint64 { return (1<<64 - 1) / (uint64(1)<<size + 1) }

func newBlockSwaps(f *frame, sizes ...int) (list []blockSwap) {
	for _, size := range sizes {
		list = append(list, blockSwap{size, f.constant(lowerBlocks(size))})
	}
	return list
}

// swapBlocks applies three stages to eight rows.
func swapBlocks(f *frame, stages []blockSwap, rows *[8]reg.VecVirtual) {
	for i, stage := range stages {
		gap := 4 >> i
		for row := 0; row < len(rows); row = (row + gap + 1) &^ gap {
			upper, lower := rows[row], rows[row+gap]
			raised, lowered := f.apply(VPSLLQ, U8(stage.size), lower), f.apply(VPSRLQ, U8(stage.size), upper)
			VPTERNLOGQ(U8(inPlace&first|second&^first), stage.mask, raised, upper)
			VPTERNLOGQ(U8(second&first|inPlace&^first), stage.mask, lowered, lower)
		}
	}
}

func placeRowsAVX512() {
	open("placeRowsAVX512", "func(rows, starts, heights *uint64, p, v, fraction uint64)",
		"placeRowsAVX512 is placeRows. fraction is ⌊v·2^52/p⌋.")
	f := &frame{width: sliceBytes}
	rows, y, left := pointer("rows"), f.load(pointer("starts")), f.load(pointer("heights"))
	byV, one, count := newShoup52(f, "v"), f.constant(1), GP64()
	MOVQ(U32(sliceBits), count)
	countDown("row", count, 1, func() {
		active := K()
		VPCMPQ(U8(compareNotLess), one, left, active)
		VMOVDQA64_Z(y, active, y)
		f.move(y, rows)
		byV.multiply(y)
		VPSUBQ(one, left, left)
		ADDQ(U8(sliceBytes), rows.Base)
	})
	leave()
}

func seedStripAVX512() {
	open("seedStripAVX512", "func(strip, rows *uint64, words int64, p, inverse uint64)",
		"seedStripAVX512 is seedStrip. inverse is −1/p mod 2^52.")
	const groups = (sliceBits + 7) / 8 // of eight rows or slices that are not all 0
	f := &frame{width: sliceBytes}
	strip, starts := pointer("strip"), pointer("rows")
	p, inverse, one := f.broadcast("p"), f.broadcast("inverse"), f.constant(1)
	coarse, fine := newBlockSwaps(f, 32, 16, 8), newBlockSwaps(f, 4, 2, 1)
	var rows [8]reg.VecVirtual
	countDown("word", argument("words"), 1, func() {
		offset := GP64()
		MOVQ(U32(8*sliceBytes), offset)
		countDown("coarse", offset, sliceBytes, func() {
			at := func(base Mem, i int) Mem { return base.Idx(offset, 1).Offset((8*i - 1) * sliceBytes) }
			for i := range rows {
				if rows[i] = f.zero(); i < groups {
					Comment("word = −y/p mod 2^52, and y = (y + word·p)/2^52")
					y := f.load(at(starts, i))
					VPMADD52LUQ(inverse, y, rows[i])
					VPMINUQ(one, y, y)
					VPMADD52HUQ(p, rows[i], y)
					f.move(y, at(starts, i))
				}
			}
			swapBlocks(f, coarse, &rows)
			for i, row := range rows[:groups] {
				f.move(row, at(strip, i))
			}
		})
		MOVQ(U32(groups), offset)
		countDown("fine", offset, 1, func() {
			for i := range rows {
				rows[i] = f.load(strip.Offset(i * sliceBytes))
			}
			swapBlocks(f, fine, &rows)
			for i, row := range rows {
				f.move(row, strip.Offset(i*sliceBytes))
			}
			ADDQ(U32(8*sliceBytes), strip.Base)
		})
		SUBQ(U32((8*groups-sliceBits)*sliceBytes), strip.Base)
	})
	leave()
}

// A tripler is the state of one step of a pass. Its slices arrive in two registers by turns.
type tripler struct {
	slices           [2]reg.VecVirtual
	carry, low, high reg.VecVirtual
}

// A pass takes a strip through its steps as a wave: each is one slice behind the step
// before it, so that none waits for another's sum.
type pass struct {
	*frame
	steps          []tripler
	strip, weights Mem
}

// passAVX512 emits a pass over so many strips.
func passAVX512(name string, strips int) {
	open(name, "func(sums, strip, weights *uint64, runIn, length int)",
		name+" is passStrip, for runIn slices and then length with weights.",
		"Neither is 0.")
	p := &pass{frame: &frame{width: sliceBytes}, strip: pointer("strip"), weights: pointer("weights")}
	for range strips {
		p.steps = append(p.steps, tripler{[2]reg.VecVirtual{p.zero(), p.zero()}, p.zero(), p.zero(), p.zero()})
	}
	p.stretch("runIn", false)
	p.stretch("length", true)
	sums := pointer("sums")
	for i, s := range p.steps {
		p.move(s.low, sums.Offset(2*i*sliceBytes))
		p.move(s.high, sums.Offset((2*i+1)*sliceBytes))
	}
	leave()
}

// stretch takes every step through as many slices as the named argument says.
func (p *pass) stretch(name string, weighed bool) {
	// group emits the wave's next turns, for the slices from first up to end.
	group := func(first, end int) {
		for turn := range sliceGroup {
			for step := len(p.steps) - 1; step >= 0; step-- {
				if slice := turn - step; first <= slice && slice < end {
					p.triple(step, slice, weighed)
				}
			}
		}
		if end > 0 {
			ADDQ(U32(sliceGroup*sliceBytes), p.strip.Base)
		}
		if end > 0 && weighed {
			ADDQ(U8(8*sliceGroup), p.weights.Base)
		}
	}
	group(0, sliceGroup)
	left := argument(name)
	SUBQ(U8(sliceGroup), left)
	JZ(LabelRef(name + "End"))
	countDown(name, left, sliceGroup, func() { group(-sliceGroup, sliceGroup) })
	Label(name + "End")
	group(-sliceGroup, 0)
}

// triple takes one slice through one step, after the next step has used the slice before last.
func (p *pass) triple(step, slice int, weighed bool) {
	s, at, last := p.steps[step], p.strip.Offset(slice*sliceBytes), step == len(p.steps)-1
	x, before, sum := s.slices[slice&1], s.slices[^slice&1], p.vector()
	if step == 0 {
		p.move(at, x)
	}
	if !last {
		sum = p.steps[step+1].slices[slice&1]
	}
	p.move(s.carry, sum) // so the next carry need not wait for the sum
	VPTERNLOGQ(U8(inPlace&second|inPlace&first|second&first), x, before, s.carry)
	VPTERNLOGQ(U8(inPlace^second^first), x, before, sum)
	if weighed {
		VPMADD52LUQ_BCST(p.weights.Offset(8*slice), x, s.low)
		VPMADD52HUQ_BCST(p.weights.Offset(8*slice), x, s.high)
	}
	if last {
		p.move(sum, at)
	}
}
