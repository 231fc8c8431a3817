package kernel

// The plain Go transform uses Montgomery's multiplication with R = 2^64, which
// takes any word and gives a residue below 2p. A prime leaves 14 bits of a word
// spare, so the forward steps never reduce: each adds at most 6p, and a wide
// residue stays below 2^58 through 40 of them. A narrow residue is below 2p.

import "math/bits"

func genericSet() *Set {
	return &Set{
		Lanes: 1, Radix: 64, Pace: 290e-12,
		Encode: encode, Scale: scale, Decode: decodeIntegers,
		Forward2: forward2, Inverse2: inverse2,
		Forward4: forward4, Inverse4: inverse4, Spread4: spread4,
		ForwardStrip: withoutPrefetch(forward4), InverseStrip: withoutPrefetch(inverse4),
		Add: add, Sub: sub, Compress: compress, Expand: expand,
		Leaves:  []Leaf{genericLeaf(4), genericLeaf(5), genericLeaf(6), genericLeaf(7)},
		Formats: []Format{genericFormat(3, 8), genericFormat(4, 11), genericFormat(4, 10)},
	}
}

func decodeIntegers(_ *Modulus, z, x []uint64) { copy(z, x) }

func withoutPrefetch(step func(*Modulus, []uint64, int, int, []uint64)) func(*Modulus, []uint64, int, int, []uint64, []uint64, []uint64) {
	return func(m *Modulus, x []uint64, stride, width int, twiddles, _, _ []uint64) {
		step(m, x, stride, width, twiddles)
	}
}

// factor is a constant w with w·p^-1 mod 2^64, which saves a multiplication.
type factor struct{ w, quotient uint64 }

func (m *Modulus) factor(w uint64) factor { return factor{w, w * m.Inverse} }

// times returns a·w/R mod p, in (0, 2p).
func (f factor) times(a, p uint64) uint64 {
	hi, _ := bits.Mul64(a, f.w)
	qp, _ := bits.Mul64(a*f.quotient, p)
	return hi - qp + p
}

// divideByRadix returns (hi·2^64 + lo)/R mod P, in (hi, hi+P].
func (m *Modulus) divideByRadix(hi, lo uint64) uint64 {
	qp, _ := bits.Mul64(lo*m.Inverse, m.P)
	return hi - qp + m.P
}

// narrow reduces x < 2^55 to below 2p. It relies on 2^50 − p < 2^44.
func narrow(x, p uint64) uint64 { return x - x>>50*p }

// canonical reduces x < 2p to below p.
func canonical(x, p uint64) uint64 { return min(x, x-p) }

func encode(m *Modulus, c uint64) uint64 {
	_, rem := bits.Div64(c, 0, m.P)
	return rem
}

func scale(m *Modulus, z, x []uint64, c uint64) {
	f := m.factor(c)
	for j := range z {
		z[j] = canonical(f.times(x[j], m.P), m.P)
	}
}

func add(m *Modulus, z, x []uint64) {
	for j := range z {
		z[j] = narrow(z[j]+x[j], m.P)
	}
}

func sub(m *Modulus, z, x []uint64) {
	for j := range z {
		z[j] = narrow(z[j]+2*m.P-x[j], m.P)
	}
}

func forward2(m *Modulus, x []uint64, stride, width int, w uint64) {
	p, f := m.P, m.factor(w)
	x0, x1 := x[:width], x[stride:][:width]
	for j, a := range x0 {
		b := f.times(x1[j], p)
		x0[j], x1[j] = a+b, a+2*p-b
	}
}

func inverse2(m *Modulus, x []uint64, stride, width int, w uint64) {
	p, f := m.P, m.factor(w)
	x0, x1 := x[:width], x[stride:][:width]
	for j, a := range x0 {
		b := x1[j]
		x0[j], x1[j] = narrow(a+b, p), f.times(a+2*p-b, p)
	}
}

func spread4(m *Modulus, x []uint64, stride, width int) {
	p, i := m.P, m.factor(m.I)
	x0, x1, x2, x3 := x[:width], x[stride:][:width], x[2*stride:][:width], x[3*stride:][:width]
	for j, a := range x0 {
		b, turned := x1[j], i.times(x1[j], p)
		x0[j], x1[j], x2[j], x3[j] = a+b, a+2*p-b, a+turned, a+2*p-turned
	}
}

// radix4 holds the factors of one radix-4 step.
type radix4 struct {
	p             uint64
	i, w1, w2, w3 factor
}

func (r *radix4) load(m *Modulus, twiddles []uint64) {
	r.w1, r.w2, r.w3 = m.factor(twiddles[0]), m.factor(twiddles[Pitch]), m.factor(twiddles[2*Pitch])
}

func forward4(m *Modulus, x []uint64, stride, width int, twiddles []uint64) {
	r := radix4{p: m.P, i: m.factor(m.I)}
	for node, at := 0, 0; at < len(x); node, at = node+1, at+4*stride {
		r.load(m, twiddles[node:])
		r.forward(x[at:], stride, width)
	}
}

func inverse4(m *Modulus, x []uint64, stride, width int, twiddles []uint64) {
	r := radix4{p: m.P, i: m.factor(m.I)}
	for node, at := 0, 0; at < len(x); node, at = node+1, at+4*stride {
		r.load(m, twiddles[node:])
		r.inverse(x[at:], stride, width)
	}
}

func (r *radix4) forward(x []uint64, stride, width int) {
	x0, x1, x2, x3 := x[:width], x[stride:][:width], x[2*stride:][:width], x[3*stride:][:width]
	p := r.p
	for j := range x0 {
		b, d := r.w1.times(x1[j], p), r.w3.times(x3[j], p)
		odd, turned := b+d, r.i.times(b+2*p-d, p)
		a, c := x0[j], r.w2.times(x2[j], p)
		x0[j], x1[j] = a+c+odd, a+c+4*p-odd
		x2[j], x3[j] = a+2*p-c+turned, a+4*p-c-turned
	}
}

func (r *radix4) inverse(x []uint64, stride, width int) {
	x0, x1, x2, x3 := x[:width], x[stride:][:width], x[2*stride:][:width], x[3*stride:][:width]
	p := r.p
	for j := range x0 {
		s, t := x0[j]+x1[j], x0[j]+4*p-x1[j]
		u, turned := x2[j]+x3[j], r.i.times(x3[j]+2*p-x2[j], p)
		x0[j], x2[j] = narrow(s+u, p), r.w2.times(s+4*p-u, p)
		x1[j], x3[j] = r.w1.times(t+turned, p), r.w3.times(t-turned, p)
	}
}
