package limb

import "math/bits"

// Fields of equal width that lie side by side in a string of bits, lowest first.

// WordAt returns the 64 bits of x from bit at up. The word after that of the first bit must exist.
func WordAt(x []uint64, at uint) uint64 {
	i, shift := at/64, at%64
	return x[i]>>shift | x[i+1]<<1<<(^shift&63)
}

// Spread sets z to Σ x[i]·2^(i·width). The words of x must be below 2^width, and z
// must have ⌈len(x)·width/64⌉ words.
func Spread(z, x []uint64, width uint) {
	var pending uint64 // the start of z[next]
	var used uint      // bits in it
	next := 0
	for _, w := range x {
		pending |= w << (used & 63)
		rest := w >> 1 >> (^used & 63)
		for used += width; used >= 64; used -= 64 {
			z[next], pending, rest = pending, rest, 0
			next++
		}
	}
	if used > 0 {
		z[next] = pending
	}
}

// ModFields sets z[i] to field i of x modulo d. The fields start at bit at, and have
// up to 192 bits. One word of x must follow the last of them.
func ModFields(z, x []uint64, at, width uint, d uint64) {
	w, mask := newWordDivisor(d), ^uint64(0)>>(-width%64)
	reciprocal := ^uint64(0) / d
	mod := func(word uint64) uint64 { // Barrett's quotient is at most 1 short
		q, _ := bits.Mul64(word, reciprocal)
		r := word - q*d
		return min(r, r-d)
	}
	switch {
	case width == 64 && at%64 == 0:
		for i, word := range x[at/64:][:len(z)] {
			z[i] = mod(word)
		}
	case width <= 64:
		for i := range z {
			z[i], at = mod(WordAt(x, at)&mask), at+width
		}
	case width+w.shift < 128: // so the upper word is below d
		for i := range z {
			_, rem := w.divide(w.align(WordAt(x, at+64)&mask<<(w.shift&63), WordAt(x, at)))
			z[i], at = rem>>(w.shift&63), at+width
		}
	default:
		field := make([]uint64, (width+63)/64)
		for i := range z {
			for j := range field {
				field[j] = WordAt(x, at+64*uint(j))
			}
			field[len(field)-1] &= mask
			z[i], at = w.remainder(field, 0)>>w.shift, at+width
		}
	}
}
