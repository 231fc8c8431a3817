package fft

// The plain Go routines have one lane, so a line is a complex128.

import (
	"math"
	"math/cmplx"
	"unsafe"
)

const largestGenericLeaf = 7

func genericRoutines() *routines {
	r := &routines{
		lanes: 1, pace: 290e-12,
		fold: fold, unfold: unfold, forward2: forward2, inverse2: inverse2, forward4: forward4, inverse4: inverse4,
		forwardLeaves: onLeaves(forward4), inverseLeaves: onLeaves(inverse4), addMultiple: addMultiple,
		pack: lines(1).pack, carry: lines(1).carry,
	}
	for size := 4; size <= largestGenericLeaf; size++ {
		r.leaves = append(r.leaves, leaf{size, func(z, x, y, twiddles []float64, pitch int) { multiply(z, x, y, size, twiddles, pitch) }})
	}
	return r
}

func complexes(x []float64) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(unsafe.SliceData(x))), len(x)/2)
}

// powerOf returns a power of the first twiddle.
func powerOf(twiddles []float64, pitch, power int) complex128 {
	return complex(twiddles[(2*power-2)*pitch], twiddles[(2*power-1)*pitch])
}

func timesI(x complex128) complex128 { return complex(-imag(x), real(x)) }

func fold(x, y []float64) {
	upper := complexes(y[:len(x)])
	for j, a := range complexes(x) {
		b := upper[j]
		complexes(x)[j], upper[j] = complex(real(a)+imag(a), real(b)+imag(b)), complex(real(a)-imag(a), real(b)-imag(b))
	}
}

func unfold(x, y []float64) {
	upper := complexes(y[:len(x)])
	for j, a := range complexes(x) {
		sum, difference := a+upper[j], a-upper[j]
		complexes(x)[j], upper[j] = complex(real(sum), real(difference)), complex(imag(sum), imag(difference))
	}
}

func forward2(x, y, twiddles []float64, pitch int) {
	lower, upper, w := complexes(x), complexes(y[:len(x)]), powerOf(twiddles, pitch, 2)
	for j, a := range lower {
		b := upper[j] * w
		lower[j], upper[j] = a+b, a-b
	}
}

func inverse2(x, y, twiddles []float64, pitch int) {
	lower, upper, w := complexes(x), complexes(y[:len(x)]), cmplx.Conj(powerOf(twiddles, pitch, 2))
	for j, a := range lower {
		lower[j], upper[j] = a+upper[j], (a-upper[j])*w
	}
}

func quarters(x []float64, stride, width int) (x0, x1, x2, x3 []complex128) {
	x0 = complexes(x[:width])
	return x0, complexes(x[stride:])[:len(x0)], complexes(x[2*stride:])[:len(x0)], complexes(x[3*stride:])[:len(x0)]
}

func forward4(x []float64, stride, width int, twiddles []float64, pitch int) {
	for at := 0; at < len(x); at, twiddles = at+4*stride, twiddles[1:] {
		w1, w2, w3 := powerOf(twiddles, pitch, 1), powerOf(twiddles, pitch, 2), powerOf(twiddles, pitch, 3)
		x0, x1, x2, x3 := quarters(x[at:], stride, width)
		for j, a := range x0 {
			b, c, d := x1[j]*w1, x2[j]*w2, x3[j]*w3
			a, c, b, d = a+c, a-c, b+d, timesI(b-d)
			x0[j], x1[j], x2[j], x3[j] = a+b, a-b, c+d, c-d
		}
	}
}

func inverse4(x []float64, stride, width int, twiddles []float64, pitch int) {
	for at := 0; at < len(x); at, twiddles = at+4*stride, twiddles[1:] {
		w1, w2, w3 := cmplx.Conj(powerOf(twiddles, pitch, 1)), cmplx.Conj(powerOf(twiddles, pitch, 2)), cmplx.Conj(powerOf(twiddles, pitch, 3))
		x0, x1, x2, x3 := quarters(x[at:], stride, width)
		for j := range x0 {
			a, b, c, d := x0[j]+x1[j], x0[j]-x1[j], x2[j]+x3[j], timesI(x3[j]-x2[j])
			x0[j], x1[j], x2[j], x3[j] = a+c, (b+d)*w1, (a-c)*w2, (b-d)*w3
		}
	}
}

func onLeaves(step func([]float64, int, int, []float64, int)) func([]float64, int, []float64, int) {
	return func(x []float64, size int, twiddles []float64, pitch int) { step(x, 2*size, 2*size, twiddles, pitch) }
}

func addMultiple(z, x []float64, c float64) {
	for j, v := range x[:len(z)] {
		z[j] += c * v
	}
}

// multiply takes coefficient k of a leaf as the dot product of x, reversed, with a
// window on the sequence c·y, y.
func multiply(z, x, y []float64, size int, twiddles []float64, pitch int) {
	var left [largestGenericLeaf]complex128
	var window [2 * largestGenericLeaf]complex128
	for at := 0; 2*at < len(z); twiddles = twiddles[1:] {
		w := powerOf(twiddles, pitch, 1)
		for _, c := range [4]complex128{w, -w, timesI(w), -timesI(w)} {
			for j, v := range complexes(y)[at : at+size] {
				left[size-1-j], window[j], window[size+j] = complexes(x)[at+j], v*c, v
			}
			for k := range size {
				var sum complex128
				for j, v := range window[k+1:][:size] {
					sum += left[j] * v
				}
				complexes(z)[at+k] = sum
			}
			at += size
		}
	}
}

// lines is the number of lanes, for the routines on digits that are in Go.
type lines int

// next returns the place of the digit after the one at the given place.
func (l lines) next(at int) int { return at + 1 + (at&(int(l)-1)+1)&int(l) }

func (l lines) pack(c *cut, z, twin []float64, low, high []uint64) (squares float64) {
	size := uint(c.bits) & 63
	for half, words := range [2][]uint64{low, high} {
		for at, bit := half*int(l), uint(63); at < len(z); at, bit = l.next(at), bit+size {
			field := words[bit/64]>>(bit%64) | words[bit/64+1]<<1<<(63-bit%64)
			digit := float64((int64(field<<(63-size))>>(63-size) + 1) >> 1)
			z[at], twin[at], squares = digit, digit, squares+digit*digit
		}
	}
	return squares
}

func (l lines) carry(c *cut, z []uint64, pitch int, x, y []float64, scale float64, carries *[4]int64) {
	const rounder = 0x1.8p52
	size := uint(c.bits) & 63
	for quarter := range carries {
		digits, words, carry := [2][]float64{x, y}[quarter%2], z[quarter*pitch:], carries[quarter]
		var word uint64
		for at, filled := quarter/2*int(l), uint(0); at < len(digits); at = l.next(at) {
			carry += int64(math.Float64bits(digits[at]*scale+rounder) - math.Float64bits(rounder))
			digit := uint64(carry) & (1<<size - 1)
			carry, word = carry>>size, word|digit<<(filled&63)
			if filled += size; filled >= 64 {
				filled -= 64
				words[0], words, word = word, words[1:], digit>>((size-filled)&63)
			}
		}
		carries[quarter] = carry
	}
}
