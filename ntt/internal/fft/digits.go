package fft

// A digit is its bits read as a signed number, plus the top bit of the digit below. So
// digits are at most 2^(bits−1) in size, and each is made without the others. The top bit
// of a number spills into one more digit, which for a number of N words is digit 0.

import (
	"math"
	"math/bits"
)

// Pack fills a buffer with the digits of x, which has at most N words, and returns their norm.
// It takes the first step too.
func (j *Job) Pack(buffer, x []uint64) (norm float64) {
	z, quarter := floats(buffer), j.digits()/4
	half := 2*int64(len(x)) < j.Words()
	j.inRuns(quarter, j.threads, func(run, from, to int) {
		spare, squares := j.spare[run*SpareWords:], 0.0
		for at := from; at < to; at += piece {
			count := min(piece, to-at)
			lower, upper := z[2*at:][:2*count], z[2*(quarter+at):][:2*count]
			source := func(q, slot int) []uint64 { return j.source(x, q*quarter+at, count, spare[slot*pieceWords:]) }
			if half { // the step would only copy
				squares += j.pack(j.cut, lower, upper, source(0, 0), source(1, 1))
				continue
			}
			squares += j.pack(j.cut, lower, lower, source(0, 0), source(2, 1))
			squares += j.pack(j.cut, upper, upper, source(1, 0), source(3, 1))
			j.fold(lower, upper)
		}
		floats(spare)[0] = squares
	})
	for run := range min(j.threads, quarter/granule) {
		norm += floats(j.spare)[run*SpareWords]
	}
	return math.Sqrt(norm)
}

// source returns the words of count digits of x, from the word before them to the second behind.
func (j *Job) source(x []uint64, digit, count int, spare []uint64) []uint64 {
	lo, hi := digit/granule*j.bits-1, (digit+count)/granule*j.bits+2
	if lo >= 0 && hi <= len(x) {
		return x[lo:hi]
	}
	words := spare[:hi-lo]
	rest := words
	if lo < 0 {
		if words[0], rest, lo = 0, words[1:], 0; int64(len(x)) == j.Words() {
			words[0] = x[len(x)-1]
		}
	}
	clear(rest[copy(rest, x[min(lo, len(x)):]):])
	return words
}

// Wrapped returns the coefficient of x·y that wraps around although the factors have only
// N words between them. That is 1 if the top bits of both spill into digits of their own.
func (j *Job) Wrapped(xWords, yWords int64, xTop, yTop uint64) int64 {
	if xWords+yWords != j.Words() || 64*xWords%int64(j.bits) != 0 {
		return 0
	}
	return int64(xTop & yTop >> 63)
}

// Carry takes the last step back on a convolved buffer, and sets the N+2 words of z to its
// value times sign, in two's complement.
func (j *Job) Carry(z, buffer []uint64, sign float64) {
	j.carryAll(z, floats(buffer), sign*j.scale(), true)
}

// scale takes out the factor that the steps leave.
func (j *Job) scale() float64 { return 1 / float64(int(1)<<j.log) }

func (j *Job) carryAll(z []uint64, x []float64, scale float64, unfold bool) {
	quarter, pitch := j.digits()/4, int(j.Words())/4
	j.inRuns(quarter, j.threads, func(run, from, to int) {
		spare := j.spare[run*SpareWords:][:SpareWords]
		carries, last := (*[4]int64)(signed(spare)), spare[8:]
		*carries = [4]int64{}
		for at := from; at < to; at += piece {
			count := min(piece, to-at)
			lower, upper, words := x[2*at:][:2*count], x[2*(quarter+at):][:2*count], z[at/granule*j.bits:]
			if unfold {
				j.unfold(lower, upper)
			}
			if at+count == to { // the words behind the last granule belong to another run
				count -= granule
			}
			if count > 0 {
				j.carry(j.cut, words, pitch, lower[:2*count], upper[:2*count], scale, carries)
			}
			if 2*count < len(lower) {
				j.carry(j.cut, last, j.bits+2, lower[2*count:], upper[2*count:], scale, carries)
				for q := range carries {
					copy(words[q*pitch+count/granule*j.bits:], last[q*(j.bits+2):][:j.bits])
				}
			}
		}
		spare[4] = uint64(to / granule * j.bits)
	})
	clear(z[4*pitch:])
	for run := range min(j.threads, quarter/granule) {
		spare := signed(j.spare[run*SpareWords:])
		for q, carry := range spare[:4] {
			Add(z[q*pitch+int(spare[4]):], carry)
		}
	}
}

// Add adds a signed word to a number in two's complement.
func Add(z []uint64, x int64) {
	for i := 0; x != 0 && i < len(z); i++ {
		sum, carry := bits.Add64(z[i], uint64(x), 0)
		z[i], x = sum, x>>63+int64(carry)
	}
}
