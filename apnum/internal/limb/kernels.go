package limb

import "math/bits"

// These are the kernels in plain Go. Their callers have made the lengths equal.

func addGo(z, x, y []uint64, carry uint64) uint64 {
	// Within a group the compiler keeps the carry in the processor's flag.
	for ; len(z) >= 4 && len(x) >= 4 && len(y) >= 4; z, x, y = z[4:], x[4:], y[4:] {
		z[0], carry = bits.Add64(x[0], y[0], carry)
		z[1], carry = bits.Add64(x[1], y[1], carry)
		z[2], carry = bits.Add64(x[2], y[2], carry)
		z[3], carry = bits.Add64(x[3], y[3], carry)
	}
	for i := range z {
		z[i], carry = bits.Add64(x[i], y[i], carry)
	}
	return carry
}

func subGo(z, x, y []uint64, borrow uint64) uint64 {
	for ; len(z) >= 4 && len(x) >= 4 && len(y) >= 4; z, x, y = z[4:], x[4:], y[4:] {
		z[0], borrow = bits.Sub64(x[0], y[0], borrow)
		z[1], borrow = bits.Sub64(x[1], y[1], borrow)
		z[2], borrow = bits.Sub64(x[2], y[2], borrow)
		z[3], borrow = bits.Sub64(x[3], y[3], borrow)
	}
	for i := range z {
		z[i], borrow = bits.Sub64(x[i], y[i], borrow)
	}
	return borrow
}

func sumDiffGo(sum, diff, x, y []uint64) (carry, borrow uint64) {
	var held [64]uint64 // either output may overwrite either operand
	for i := 0; i < len(x); i += len(held) {
		end := min(i+len(held), len(x))
		carry = addGo(held[:end-i], x[i:end], y[i:end], carry)
		borrow = subGo(diff[i:end], x[i:end], y[i:end], borrow)
		copy(sum[i:end], held[:])
	}
	return carry, borrow
}

// mulAdd returns x·y + c, which always fits in two words.
func mulAdd(x, y, c uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	lo, c = bits.Add64(lo, c, 0)
	hi, _ = bits.Add64(hi, 0, c)
	return hi, lo
}

func mul1Go(z, x []uint64, w, carry uint64) uint64 {
	z = z[:len(x)]
	for i, word := range x {
		carry, z[i] = mulAdd(word, w, carry)
	}
	return carry
}

func addMul1Go(z, x []uint64, w uint64) (carry uint64) {
	z = z[:len(x)]
	for i, word := range x {
		hi, lo := mulAdd(word, w, z[i])
		z[i], carry = bits.Add64(lo, carry, 0)
		carry, _ = bits.Add64(hi, 0, carry)
	}
	return carry
}

func subMul1Go(z, x []uint64, w uint64) (borrow uint64) {
	z = z[:len(x)]
	for i, word := range x {
		hi, lo := mulAdd(word, w, borrow)
		z[i], borrow = bits.Sub64(z[i], lo, 0)
		borrow, _ = bits.Add64(hi, 0, borrow)
	}
	return borrow
}

// shlGo needs 0 < s < 64 and at least one word, as does shrGo.
func shlGo(z, x []uint64, s uint) uint64 {
	back := (64 - s) & 63
	out := x[len(x)-1] >> back
	for i := len(x) - 1; i > 0; i-- {
		z[i] = x[i]<<(s&63) | x[i-1]>>back
	}
	z[0] = x[0] << s
	return out
}

func shrGo(z, x []uint64, s uint) uint64 {
	back := (64 - s) & 63
	out := x[0] << back
	for i := 1; i < len(x); i++ {
		z[i-1] = x[i-1]>>(s&63) | x[i]<<back
	}
	z[len(x)-1] = x[len(x)-1] >> s
	return out
}

func combineGo(z1, z2, x, y []uint64, a, b, c, d uint64) {
	var ax, by, cx, dy, borrow1, borrow2 uint64
	for i, xi := range x {
		yi := y[i]
		var plus, minus uint64
		ax, plus = mulAdd(a, xi, ax)
		by, minus = mulAdd(b, yi, by)
		z1[i], borrow1 = bits.Sub64(plus, minus, borrow1)
		dy, plus = mulAdd(d, yi, dy)
		cx, minus = mulAdd(c, xi, cx)
		z2[i], borrow2 = bits.Sub64(plus, minus, borrow2)
	}
}

func combineAddGo(z1, z2, x, y []uint64, a, b, c, d uint64) (hi1, hi2 uint64) {
	for i, xi := range x {
		yi := y[i]
		hi1, z1[i] = dot(a, xi, b, yi, hi1)
		hi2, z2[i] = dot(c, xi, d, yi, hi2)
	}
	return hi1, hi2
}

// dot returns a·x + b·y + c, which fits in two words when a + b < 2^64.
func dot(a, x, b, y, c uint64) (hi, lo uint64) {
	first, lo := mulAdd(a, x, c)
	second, lo := mulAdd(b, y, lo)
	return first + second, lo
}

// foldGo needs a positive multiple of foldWords words. See Mod1.
func foldGo(sum *[3]uint64, x []uint64, powers *[foldWords + 3]uint64) {
	for ; len(x) > 0; x = x[:len(x)-foldWords] {
		block := (*[foldWords]uint64)(x[len(x)-foldWords:])
		s0, s1, s2 := block[0], uint64(0), uint64(0)
		for i := 1; i < foldWords; i++ {
			s0, s1, s2 = addProduct(s0, s1, s2, block[i], powers[i])
		}
		for i, word := range sum {
			s0, s1, s2 = addProduct(s0, s1, s2, word, powers[foldWords+i])
		}
		*sum = [3]uint64{s0, s1, s2}
	}
}

// addProduct adds x·y to the three-word number s.
func addProduct(s0, s1, s2, x, y uint64) (_, _, _ uint64) {
	hi, lo := bits.Mul64(x, y)
	s0, carry := bits.Add64(s0, lo, 0)
	s1, carry = bits.Add64(s1, hi, carry)
	s2, _ = bits.Add64(s2, 0, carry)
	return s0, s1, s2
}

// schoolbookByRows sets z = x·y for operands of at least one word. Like squareByRows,
// it takes its rows from whichever kernels the processor has.
func schoolbookByRows(z, x, y []uint64) {
	n := len(x)
	clear(z[:n])
	for ; len(y) >= 4; y, z = y[4:], z[4:] {
		addMul4(z, x, (*[4]uint64)(y), 0, 0, 0, 0)
	}
	for i, word := range y {
		z[n+i] = addMul1(z[i:], x, word)
	}
}

// addMul4Go sets z[:len(x)+4] = z[:len(x)] + x·y + w. It slides the four words of w
// along x in registers, which saves most loads and stores and gives the compiler
// unbroken carry chains.
func addMul4Go(z, x []uint64, y *[4]uint64, w0, w1, w2, w3 uint64) {
	above := (*[4]uint64)(z[len(x):])
	z = z[:len(x)]
	for i, word := range x {
		h0, l0 := bits.Mul64(word, y[0])
		h1, l1 := bits.Mul64(word, y[1])
		h2, l2 := bits.Mul64(word, y[2])
		h3, l3 := bits.Mul64(word, y[3])
		l0, carry := bits.Add64(l0, w0, 0)
		l1, carry = bits.Add64(l1, w1, carry)
		l2, carry = bits.Add64(l2, w2, carry)
		l3, carry = bits.Add64(l3, w3, carry)
		h3, _ = bits.Add64(h3, 0, carry)
		l0, carry = bits.Add64(l0, z[i], 0)
		w0, carry = bits.Add64(l1, h0, carry)
		w1, carry = bits.Add64(l2, h1, carry)
		w2, carry = bits.Add64(l3, h2, carry)
		w3, _ = bits.Add64(h3, 0, carry)
		z[i] = l0
	}
	*above = [4]uint64{w0, w1, w2, w3}
}

// squareByRows sets z = x² for at least one word, forming each cross product once.
func squareByRows(z, x []uint64) {
	n, i := len(x), 0
	clear(z)
	for ; i+4 <= n; i += 4 {
		// The cross products within a group of four start the window off.
		var own [8]uint64
		copy(own[:4], z[2*i:])
		for j := 1; j < 4; j++ {
			Add1(own[2*j:], own[2*j:], addMul1(own[j:], x[i:i+j], x[i+j]))
		}
		copy(z[2*i:], own[:4])
		addMul4(z[2*i+4:], x[i+4:], (*[4]uint64)(x[i:]), own[4], own[5], own[6], own[7])
	}
	for ; i < n-1; i++ {
		z[n+i] = addMul1(z[2*i+1:], x[i+1:], x[i])
	}
	add(z, z, z, 0)
	var carry uint64
	for i, word := range x {
		hi, lo := bits.Mul64(word, word)
		z[2*i], carry = bits.Add64(z[2*i], lo, carry)
		z[2*i+1], carry = bits.Add64(z[2*i+1], hi, carry)
	}
}
