package limb

// Thresholds are the lengths, in words of the shorter operand, at which
// Karatsuba's and Toom's methods take over.
type Thresholds struct{ Karatsuba, Toom int }

// MulScratch returns how many words of scratch Mul needs.
func (t Thresholds) MulScratch(nx, ny int) int { return 0 }

// Mul sets z = x·y.
func (t Thresholds) Mul(z, x, y, scratch []uint64) {
	switch {
	case len(x) == 0 || len(y) == 0:
		clear(z)
	case len(x) == len(y) && &x[0] == &y[0]:
		square(z, x)
	default:
		schoolbook(z, x, y)
	}
}
