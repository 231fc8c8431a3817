package fft

import (
	"encoding/binary"
	"math"
)

// A cut is the constants with which the vector routines take digits of one size apart and
// put them together. Eight digits fill as many bytes as one has bits.
type cut struct {
	// fields takes eight digits, each with the bit below it, to the tops of 32-bit lanes and back
	// down: a byte shuffle, and the counts of two shifts. The first four digits are loaded
	// from the byte before them, and the others from bits/2 bytes later.
	fields [3][8]uint32
	// shifts is the rounder, the bias and the mask, and then the counts of the shifts that join
	// digits to pairs and four pairs to three words. A negative count gives 0.
	shifts [11][4]int64
	bits   int
}

func newCut(bits int) *cut {
	c := &cut{bits: bits}
	for digit := range 8 {
		below := digit*bits + 7 - digit/4*8*(bits/2)
		at := byte(below / 8)
		c.fields[0][digit] = binary.LittleEndian.Uint32([]byte{at, at + 1, at + 2, at + 3})
		c.fields[1][digit], c.fields[2][digit] = uint32(31-bits-below%8), uint32(31-bits)
	}
	// Adding an integer near 1.5·2^52 rounds a coefficient, and leaves the bits of that rounder
	// plus the coefficient. If those are bias·(2^bits − 1), a carry that is too large by the bias
	// makes the next one too large by the same. So no sum is ever negative.
	b := int64(bits)
	bias := int64(math.Float64bits(0x1.8p52)) / (1<<b - 1)
	for i, x := range [...]int64{bias * (1<<b - 1), bias, 1<<b - 1, b, 2 * b, 4 * b, 64 - 2*b, 4*b - 64, 64 - 4*b, 6*b - 64, 128 - 6*b} {
		c.shifts[i] = [4]int64{x, x, x, x}
	}
	return c
}
