package fft

import "github.com/bigspill/bigspill/config"

// routines is the inner loops for one instruction set. They take whole lines, no empty
// slices, and do not check lengths. Twiddles are those of consecutive nodes, in a table's
// planes. The inverse steps take the conjugates themselves, and leave a factor of 2 or 4.
type routines struct {
	lanes int
	// pace is the seconds that a typical processor takes for each double and each
	// instruction that the AVX2 routines spend on a vector.
	pace float64

	// fold takes the two halves of a real node's memory to its two children. unfold goes back.
	fold, unfold func(x, y []float64)
	// forward2 and inverse2 pair x with y.
	forward2, inverse2 func(x, y, twiddles []float64, pitch int)
	// forward4 and inverse4 treat one node for each multiple b of 4·stride below len(x).
	// They combine the four x[b+k·stride+j], for j < width.
	forward4, inverse4 func(x []float64, stride, width int, twiddles []float64, pitch int)
	// forwardLeaves and inverseLeaves take the last step, on groups of one node for each lane.
	// In between, line c of a group holds coefficient c of each of its nodes.
	forwardLeaves, inverseLeaves func(x []float64, size int, twiddles []float64, pitch int)
	// addMultiple adds c·x to z.
	addMultiple func(z, x []float64, c float64)
	leaves      []leaf

	// pack fills the lines of z and of twin with the digits of two numbers, and returns the
	// sum of their squares. Each number starts at its word 1, and has two words to spare.
	pack func(c *cut, z, twin []float64, low, high []uint64) float64
	// carry rounds the digits of two real nodes times scale, and adds them up as four numbers, on
	// top of carries. Those start pitch words apart in z, in the order lower halves, upper halves.
	// It may spoil two words behind each.
	carry func(c *cut, z []uint64, pitch int, x, y []float64, scale float64, carries *[4]int64)
}

// A leaf is the product of transformed groups whose leaves have one size. z may be x or y.
type leaf struct {
	size     int
	multiply func(z, x, y, twiddles []float64, pitch int)
}

func routinesFor(k config.Kernel) *routines {
	if r := vectorRoutines(k); r != nil {
		return r
	}
	return genericRoutines()
}
