package limb

import "math/bits"

// Div1 sets q = (rem·2^(64·len(x)) + x) / d, for rem < d, and returns the
// remainder. q may be x.
func Div1(q, x []uint64, d, rem uint64) uint64 {
	for i := len(x) - 1; i >= 0; i-- {
		q[i], rem = bits.Div64(rem, x[i], d)
	}
	return rem
}

// Mod1 returns (rem·2^(64·len(x)) + x) mod d, for rem < d.
func Mod1(x []uint64, d, rem uint64) uint64 {
	for i := len(x) - 1; i >= 0; i-- {
		_, rem = bits.Div64(rem, x[i], d)
	}
	return rem
}
