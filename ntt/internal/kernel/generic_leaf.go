package kernel

import "math/bits"

const largestGenericLeaf = 7

func genericLeaf(size int) Leaf {
	return Leaf{
		Size:    size,
		Forward: func(m *Modulus, x, twiddles []uint64) { forward4(m, x, size, size, twiddles) },
		Inverse: func(m *Modulus, x, twiddles []uint64) { inverse4(m, x, size, size, twiddles) },
		Multiply: func(m *Modulus, z, x, y, twiddles []uint64) {
			i := m.factor(m.I)
			for _, w := range twiddles[:len(z)/(4*size)] {
				iw := canonical(i.times(w, m.P), m.P)
				for _, c := range [4]uint64{w, m.P - w, iw, m.P - iw} {
					multiplyLeaf(m, z[:size], x[:size], y[:size], m.factor(c))
					z, x, y = z[size:], x[size:], y[size:]
				}
			}
		},
	}
}

// multiplyLeaf sets z to x·y/R modulo t^len(z) − c. A sum of seven products of
// wide residues is below 2^119 − 2^116, so its quotient by R is below 2^55.
func multiplyLeaf(m *Modulus, z, x, y []uint64, c factor) {
	var left [largestGenericLeaf]uint64      // x, highest power first
	var right [2 * largestGenericLeaf]uint64 // c·y and then y
	n := len(z)
	for j, v := range y {
		left[n-1-j] = x[j]
		right[j], right[n+j] = c.times(v, m.P), v
	}
	for k := range z {
		z[k] = narrow(m.divideByRadix(dot(left[:n], right[k+1:])), m.P)
	}
}

// dot returns Σ x[j]·y[j], which must fit in two words.
func dot(x, y []uint64) (hi, lo uint64) {
	y = y[:len(x)]
	for j, v := range x {
		h, l := bits.Mul64(v, y[j])
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
	}
	return hi, lo
}
