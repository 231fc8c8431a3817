package main

// Evaluating digits and carrying is scalar work, which all instruction sets share.

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// carrier is the state of a carry routine.
type carrier struct {
	bytes  int
	z      operand.Mem
	digits []operand.Mem
	moduli operand.Mem
	carry  [2]reg.GPVirtual
}

func carryRoutine(primes, bytes int) {
	declare(numbered("carry", bytes), "radix *MixedRadix, z []uint64, digits *Residues, n int, carry *[2]uint64")
	c := carrier{bytes: bytes, moduli: AllocLocal(8 * primes), carry: [2]reg.GPVirtual{GP64(), GP64()}}
	radix := pointer("radix")
	for i := range primes - 1 {
		MOVQ(modulusAt(radix, i).Offset(offsetOf("Modulus", "P")), reg.RDX)
		MOVQ(reg.RDX, c.moduli.Offset(8*i))
	}
	c.z, c.digits = start("z"), rows("digits", primes)
	index := integer("n") // runs from −n up to 0
	for i, row := range c.digits {
		c.digits[i] = row.Idx(index, 8)
		LEAQ(c.digits[i], row.Base)
	}
	NEGQ(index)
	state := pointer("carry")
	MOVQ(state, c.carry[0])
	MOVQ(state.Offset(8), c.carry[1])

	const unrolled = 4
	Label("loop")
	for j := range unrolled {
		c.emit(c.horner(j), j, j == unrolled-1)
	}
	advance(c.z, unrolled*bytes)
	ADDQ(operand.U8(unrolled), index)
	JNZ(operand.LabelRef("loop"))

	state = pointer("carry")
	MOVQ(c.carry[0], state)
	MOVQ(c.carry[1], state.Offset(8))
	RET()
}

// horner returns the words of d0 + p0·(d1 + p1·(d2 + …)) for coefficient j.
func (c *carrier) horner(j int) []reg.GPVirtual {
	factor := []operand.Op{c.digits[len(c.digits)-1].Offset(8 * j)}
	var x []reg.GPVirtual
	for i := len(c.digits) - 2; i >= 0; i-- {
		MOVQ(c.moduli.Offset(8*i), reg.RDX)
		x = nil
		var high reg.GPVirtual
		var addend operand.Op = c.digits[i].Offset(8 * j)
		add := ADDQ
		for k, word := range factor {
			low := GP64()
			high = GP64()
			MULXQ(word, low, high)
			add(addend, low)
			x, factor[k], addend, add = append(x, low), low, high, ADCQ
		}
		ADCQ(operand.U8(0), high)
		x, factor = append(x, high), append(factor, high)
	}
	return x
}

// emit adds the carry to x, stores the low bytes and carries the rest. Only the
// last store of a round is exact, since another thread may own the next bytes.
func (c *carrier) emit(x []reg.GPVirtual, j int, last bool) {
	ADDQ(c.carry[0], x[0])
	ADCQ(c.carry[1], x[1])
	for _, word := range x[2:] {
		ADCQ(operand.U8(0), word)
	}
	z, extra := c.z.Offset(j*c.bytes), 8*(c.bytes-8)
	MOVQ(x[0], z)
	if extra == 0 {
		MOVQ(x[1], c.carry[0])
		MOVQ(x[2], c.carry[1])
		return
	}
	if last {
		SHRQ(operand.U8(extra), x[1], x[0])
		MOVQ(x[0], z.Offset(c.bytes-8))
	} else {
		MOVQ(x[1], z.Offset(8))
	}
	// A multiplication shifts a word both ways, for less than two double shifts.
	MOVQ(operand.U64(1<<(64-extra)), reg.RDX)
	MULXQ(x[2], c.carry[0], c.carry[1])
	SHRQ(operand.U8(extra), x[1])
	SHLQ(operand.U8(64-extra), x[3])
	ORQ(x[1], c.carry[0])
	ORQ(x[3], c.carry[1])
}
