package apnum

// The base cases of signed arithmetic, on bare limbs. Each operation writes to
// limbs z that overlap no operand, and a method beside it says how many.

import (
	"cmp"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A short is an integer on the Go heap. As an operand it has no leading zeros.
type short struct {
	abs []uint64
	neg bool
}

func (x short) negated() short { return short{x.abs, !x.neg} }

// trimmed makes an operand of a result.
func (x short) trimmed() short {
	abs := limb.Trim(x.abs)
	return short{abs, x.neg && len(abs) > 0}
}

func cmpLimbs(x, y []uint64) int {
	if len(x) != len(y) {
		return cmp.Compare(len(x), len(y))
	}
	return limb.Cmp(x, y)
}

func (x short) cmp(y short) int {
	order := 1
	if x.neg == y.neg {
		order = cmpLimbs(x.abs, y.abs)
	}
	if x.neg {
		return -order
	}
	return order
}

func (x short) sumLimbs(y short) int { return max(len(x.abs), len(y.abs)) + 1 }

func (x short) sum(z []uint64, y short) short {
	if len(x.abs) < len(y.abs) || x.neg != y.neg && cmpLimbs(x.abs, y.abs) < 0 {
		x, y = y, x
	}
	long, n := len(x.abs), len(y.abs)
	if x.neg == y.neg {
		z[long] = limb.Add1(z[n:long], x.abs[n:], limb.Add(z, x.abs[:n], y.abs))
		return short{z[:long+1], x.neg}
	}
	limb.Sub1(z[n:long], x.abs[n:], limb.Sub(z, x.abs[:n], y.abs))
	return short{z[:long], x.neg}
}

// shifts reports whether shifted serves for x·2^n. Rounding a negative number down is left out.
func (x short) shifts(n int64) bool { return magnitude(n) < 1<<30 && (n >= 0 || !x.neg) }

func (x short) shiftedLimbs(n int64) int {
	if n <= 0 {
		return max(len(x.abs)-int(-n/64), 0)
	}
	return len(x.abs) + int(n/64) + 1
}

// shifted returns x·2^n, with its magnitude rounded down.
func (x short) shifted(z []uint64, n int64) short {
	z = z[:x.shiftedLimbs(n)]
	if n <= 0 {
		limb.Shr(z, x.abs[len(x.abs)-len(z):], uint(-n%64))
	} else {
		clear(z[:n/64])
		z[len(z)-1] = limb.Shl(z[n/64:], x.abs, uint(n%64))
	}
	return short{z, x.neg}
}

// logicLimbs leaves out the limbs of an operand that op turns to zeros.
func (x short) logicLimbs(op nat.Logic, y short) int {
	return max(min(len(x.abs), len(y.abs)), len(x.abs)*int(op(1, 0)), len(y.abs)*int(op(0, 1)))
}

// logic is for operands that are not negative.
func (x short) logic(z []uint64, op nat.Logic, y short) short {
	n := min(len(x.abs), len(y.abs))
	both, onlyX, onlyY := -op(1, 1), -op(1, 0), -op(0, 1)
	for i, a := range x.abs[:n] {
		b := y.abs[i]
		z[i] = a&b&both | a&^b&onlyX | b&^a&onlyY
	}
	copy(z[n:], x.abs[n:])
	copy(z[n:], y.abs[n:])
	return short{abs: z}
}
