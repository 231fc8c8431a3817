package fft

// A sum that fails the bound is made in parts that pass it, which are rounded one by
// one and added up exactly. Each term is a part. If that is not enough, the digits of one
// factor are split in two halves, whose norms are smaller by a factor of at least 2^5.
//
// That is always enough. A shape suits factors of n and m digits with norms of
// √(n/12) and √(m/12) times 2^bits, and no digits are more than √3 times as large as those.

import "math"

// A Part is which of the bits of a factor's digits to take.
type Part int

// The parts.
const (
	Whole Part = iota
	LowHalf
	HighHalf
)

func (j *Job) weight(p Part) float64 {
	if p == HighHalf {
		return float64(int(1) << (j.bits / 2))
	}
	return 1
}

// Take leaves only a part of the digits in a buffer that has just been packed, and returns their norm.
func (j *Job) Take(buffer []uint64, p Part) (norm float64) {
	x, unit := floats(buffer)[:j.digits()], j.weight(HighHalf)
	j.unfold(x[:len(x)/2], x[len(x)/2:])
	for i, twice := range x {
		x[i] = twice / 2
		switch high := math.RoundToEven(x[i] / unit); p {
		case LowHalf:
			x[i] -= high * unit
		case HighHalf:
			x[i] = high
		}
		norm += x[i] * x[i]
	}
	j.fold(x[:len(x)/2], x[len(x)/2:])
	return math.Sqrt(norm)
}

// AddPart adds sign times a convolved buffer to a total, which starts as zeros.
func (j *Job) AddPart(total, buffer []uint64, p Part, sign float64) {
	z, x, scale, weight := floats(total), floats(buffer)[:j.digits()], j.scale(), sign*j.weight(p)
	j.unfold(x[:len(x)/2], x[len(x)/2:])
	for i, v := range x {
		z[i] += weight * math.RoundToEven(v*scale)
	}
}

// CarryTotal is [Job.Carry] for a total.
func (j *Job) CarryTotal(z, total []uint64) { j.carryAll(z, floats(total), 1, false) }
