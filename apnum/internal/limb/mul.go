package limb

// Thresholds are the lengths, in words of the shorter factor, at which
// Karatsuba's and Toom's methods take over. Any values give the right answer.
type Thresholds struct{ Karatsuba, Toom int }

const (
	// Below these lengths the methods' pieces would not be shorter than the whole.
	leastKaratsuba = 4
	leastToom      = 18
)

func (t Thresholds) karatsubaFrom() int { return max(t.Karatsuba, leastKaratsuba) }

// MulScratch returns how many words of scratch Mul needs for these lengths, or
// for any shorter ones.
func (t Thresholds) MulScratch(nx, ny int) int {
	long, short := max(nx, ny), min(nx, ny)
	if short < t.karatsubaFrom() {
		return 0
	}
	// By induction on the longer length n, 6n words are enough: Karatsuba takes
	// 2k + 6k for k = ⌈n/2⌉, and Toom 8(k+1) + 6(k+1) for k ≤ ⌈n/3⌉. Cutting
	// takes short words more, for pieces of under three times that.
	return min(6*long, 19*short)
}

// Mul sets z = x·y, where len(z) = len(x) + len(y) and z overlaps nothing. It
// squares, which is faster, when x and y are the same slice.
func (t Thresholds) Mul(z, x, y, scratch []uint64) {
	if len(x) < len(y) {
		x, y = y, x
	}
	z = z[:len(x)+len(y)]
	karatsubaFrom, toomFrom := t.karatsubaFrom(), max(t.Toom, leastToom)
	squaring := same(x, y)
	if squaring {
		// A schoolbook square has half the word products, so it stays ahead for longer.
		karatsubaFrom *= 2
		toomFrom += toomFrom / 4
	}
	switch n := len(y); {
	case n == 0:
		clear(z)
	case n == 1:
		z[len(x)] = mul1(z[:len(x)], x, y[0], 0)
	case n < karatsubaFrom && squaring:
		square(z, x)
	case n < karatsubaFrom:
		schoolbook(z, x, y)
	case n >= toomFrom && len(x) < 3*n:
		t.toom(z, x, y, scratch)
	case n >= toomFrom:
		t.mulByPieces(z, x, y, scratch, 2*n)
	case 4*len(x) < 7*n && n > (len(x)+1)/2:
		t.karatsuba(z, x, y, scratch)
	default:
		t.mulByPieces(z, x, y, scratch, n)
	}
}

func same(x, y []uint64) bool { return len(x) == len(y) && len(x) > 0 && &x[0] == &y[0] }

// mulByPieces cuts x into pieces of the given length, the last up to half as long again.
func (t Thresholds) mulByPieces(z, x, y, scratch []uint64, piece int) {
	overlap, scratch := scratch[:len(y)], scratch[len(y):]
	t.Mul(z, x[:piece], y, scratch)
	for z, x = z[piece:], x[piece:]; len(x) > 0; z, x = z[piece:], x[piece:] {
		if 2*len(x) < 3*piece {
			piece = len(x)
		}
		copy(overlap, z)
		t.Mul(z, x[:piece], y, scratch)
		AddTo(z[:piece+len(y)], overlap)
	}
}
