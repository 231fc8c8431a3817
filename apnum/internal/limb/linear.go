package limb

// fewWords is the length up to which a shift in Go beats a call of the assembly.
const fewWords = 7

// Add sets z = x + y and returns the carry. The lengths are equal.
func Add(z, x, y []uint64) uint64 { return AddC(z, x, y, 0) }

// Sub sets z = x - y and returns the borrow. The lengths are equal.
func Sub(z, x, y []uint64) uint64 { return SubC(z, x, y, 0) }

// AddC sets z = x + y + carry, for a carry of 0 or 1, and returns the new carry.
func AddC(z, x, y []uint64, carry uint64) uint64 {
	return add(z[:len(x)], x, y[:len(x)], carry)
}

// SubC sets z = x - y - borrow, for a borrow of 0 or 1, and returns the new borrow.
func SubC(z, x, y []uint64, borrow uint64) uint64 {
	return sub(z[:len(x)], x, y[:len(x)], borrow)
}

// SumDiff sets sum = x + y and diff = x - y in one pass. The lengths are equal.
func SumDiff(sum, diff, x, y []uint64) (carry, borrow uint64) {
	n := len(x)
	return sumDiff(sum[:n], diff[:n], x, y[:n])
}

// Add1 sets z = x + w and returns the carry, which is w if x is empty.
// In place it stops as soon as the carry dies.
func Add1(z, x []uint64, w uint64) uint64 {
	for i, word := range x {
		if w == 0 {
			move(z[i:], x[i:])
			break
		}
		z[i] = word + w
		w = bit(word+w < w)
	}
	return w
}

// Sub1 sets z = x - w and returns the borrow, which is w if x is empty.
// In place it stops as soon as the borrow dies.
func Sub1(z, x []uint64, w uint64) uint64 {
	for i, word := range x {
		if w == 0 {
			move(z[i:], x[i:])
			break
		}
		z[i] = word - w
		w = bit(word < w)
	}
	return w
}

// AddTo adds x to z, which is at least as long, and returns the carry.
func AddTo(z, x []uint64) uint64 {
	rest := z[len(x):]
	return Add1(rest, rest, add(z[:len(x)], z[:len(x)], x, 0))
}

// SubFrom subtracts x from z, which is at least as long, and returns the borrow.
func SubFrom(z, x []uint64) uint64 {
	rest := z[len(x):]
	return Sub1(rest, rest, sub(z[:len(x)], z[:len(x)], x, 0))
}

// Mul1 sets z = x·w + carry and returns the word above.
func Mul1(z, x []uint64, w, carry uint64) uint64 { return mul1(z[:len(x)], x, w, carry) }

// AddMul1 adds x·w to z[:len(x)] and returns the word carried out.
func AddMul1(z, x []uint64, w uint64) uint64 { return addMul1(z[:len(x)], x, w) }

// SubMul1 subtracts x·w from z[:len(x)] and returns the word borrowed.
func SubMul1(z, x []uint64, w uint64) uint64 { return subMul1(z[:len(x)], x, w) }

// Shl sets z = x << s, for s < 64, and returns the bits shifted out, at the low
// end of a word. It works downwards, so z may also start above x.
func Shl(z, x []uint64, s uint) uint64 {
	if s == 0 || len(x) == 0 {
		move(z, x)
		return 0
	}
	if len(x) <= fewWords {
		return shlGo(z[:len(x)], x, s)
	}
	return shl(z[:len(x)], x, s)
}

// Shr sets z = x >> s, for s < 64, and returns the bits shifted out, at the high
// end of a word. It works upwards, so z may also start below x.
func Shr(z, x []uint64, s uint) uint64 {
	if s == 0 || len(x) == 0 {
		move(z, x)
		return 0
	}
	if len(x) <= fewWords {
		return shrGo(z[:len(x)], x, s)
	}
	return shr(z[:len(x)], x, s)
}

// Combine sets z1 = a·x - b·y and z2 = d·y - c·x, both modulo 2^(64·len(x)):
// one step of Lehmer's GCD. The outputs may be x and y.
func Combine(z1, z2, x, y []uint64, a, b, c, d uint64) {
	n := len(x)
	combine(z1[:n], z2[:n], x, y[:n], a, b, c, d)
}

// CombineAdd sets z1 = a·x + b·y and z2 = c·x + d·y, for multipliers below 2^63,
// and returns the words above. The outputs may be x and y.
func CombineAdd(z1, z2, x, y []uint64, a, b, c, d uint64) (hi1, hi2 uint64) {
	n := len(x)
	return combineAdd(z1[:n], z2[:n], x, y[:n], a, b, c, d)
}

// Cmp returns the sign of x - y. The lengths are equal.
func Cmp(x, y []uint64) int {
	y = y[:len(x)]
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != y[i] {
			return 1 - 2*int(bit(x[i] < y[i]))
		}
	}
	return 0
}

// Trim returns x without its leading zero words.
func Trim(x []uint64) []uint64 {
	n := len(x)
	for n > 0 && x[n-1] == 0 {
		n--
	}
	return x[:n]
}

// move copies x to z unless it is there already.
func move(z, x []uint64) {
	if len(x) > 0 && &z[0] != &x[0] {
		copy(z[:len(x)], x)
	}
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}
