package kernel

import "math/bits"

func genericFormat(primes, bytes int) Format {
	return Format{
		Primes: primes, Bytes: bytes,
		Pack:   func(m *Modulus, z, src []uint64) { pack(m, z, src, 8*uint(bytes)) },
		Digits: func(g *MixedRadix, r *Residues, n int) { digits(g, r[:primes], n) },
		Carry: func(g *MixedRadix, z []uint64, digits *Residues, n int, carry *[2]uint64) {
			addUp(g, z, digits[:primes], n, 8*uint(bytes), carry)
		},
	}
}

// pack relies on a coefficient of 64, 80 or 88 bits touching at most three words.
func pack(m *Modulus, z, src []uint64, width uint) {
	last := uint(len(z))*width/64 - 1
	for j := range z {
		at, shift := uint(j)*width/64, uint(j)*width%64
		w0, w1, w2 := src[at], src[min(at+1, last)], src[min(at+2, last)]
		lo, hi := w0>>shift|w1<<(64-shift), w1>>shift|w2<<(64-shift)
		z[j] = m.divideByRadix(hi&(1<<(width-64)-1), lo)
	}
}

func digits(g *MixedRadix, r [][]uint64, n int) {
	top := len(r) - 1
	for j := range n {
		var v [MaxPrimes]uint64
		for i := range r {
			v[i] = r[i][j]
			v[i] = g.Moduli[i].divideByRadix(dot(v[:i+1], g.Factors[i][:]))
			r[i][j] = v[i] + g.Offsets[i]
		}
		p := g.Moduli[top].P
		r[top][j] = canonical(r[top][j], p)
	}
}

func addUp(g *MixedRadix, z []uint64, digits [][]uint64, n int, width uint, carry *[2]uint64) {
	out := bitWriter{words: z}
	c0, c1 := carry[0], carry[1]
	extra := width - 64
	for j := range n {
		var x0, x1, x2, x3, c uint64
		for i := len(digits) - 1; i >= 0; i-- {
			p := g.Moduli[i].P
			c, x0 = mulAdd(x0, p, digits[i][j])
			c, x1 = mulAdd(x1, p, c)
			x3, x2 = mulAdd(x2, p, c)
		}
		x0, c = bits.Add64(x0, c0, 0)
		x1, c = bits.Add64(x1, c1, c)
		x2, c = bits.Add64(x2, 0, c)
		x3 += c
		out.write(x0, 64)
		out.write(x1&(1<<extra-1), extra)
		c0, c1 = x1>>extra|x2<<(64-extra), x2>>extra|x3<<(64-extra)
	}
	carry[0], carry[1] = c0, c1
}

func mulAdd(a, b, c uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(a, b)
	lo, c = bits.Add64(lo, c, 0)
	return hi + c, lo
}

// bitWriter appends bit fields to words.
type bitWriter struct {
	words   []uint64
	pending uint64
	used    uint // bits of pending
}

func (w *bitWriter) write(field uint64, width uint) {
	w.pending |= field << w.used
	if w.used+width >= 64 {
		w.words[0], w.words = w.pending, w.words[1:]
		w.pending = field >> (64 - w.used)
	}
	w.used = (w.used + width) % 64
}
