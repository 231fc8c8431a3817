package forecast

import "math"

// A size is what is known of a value.
type size struct {
	value   float64 // NaN if it is not known, or out of range
	bits    float64 // in the numerator and the denominator together
	integer bool
	inexact bool // and so as long as the precision

	// A long power waits until something needs all its digits, and so does what
	// is made from it by sums and products. These are the lengths of such powers.
	waiting []float64
}

func known(n float64) *size {
	if math.IsInf(n, 0) {
		return nil
	}
	return &size{value: n, bits: math.Log2(math.Abs(n) + 1), integer: true}
}

// whole returns an integer of that many bits.
func whole(bits float64) *size {
	if !(bits >= 0) {
		return nil
	}
	return &size{value: math.NaN(), bits: bits, integer: true}
}

func inexact() *size { return &size{value: math.NaN(), inexact: true} }

// count returns x if it is known to be a whole number that a product can take.
func (x *size) count() (n float64, ok bool) {
	return x.value, x.integer && 0 <= x.value && x.value < 1<<63
}

// valued returns x with a value, unless that has overflowed or underflowed.
func (x size) valued(value float64) *size {
	if x.value = value; math.IsInf(value, 0) || value == 0 && x.bits > 1000 {
		x.value = math.NaN()
	}
	return &x
}

// joined returns the size of an operation on x and y that has so many bits.
func joined(x, y *size, bits float64) size {
	const mostWaiting = 8
	waiting := append(x.waiting[:len(x.waiting):len(x.waiting)], y.waiting...)
	return size{bits: bits, integer: x.integer && y.integer, waiting: waiting[:min(len(waiting), mostWaiting)]}
}

func times(x, y *size) *size {
	if x.value == 0 || y.value == 0 {
		return known(0)
	}
	return joined(x, y, x.bits+y.bits).valued(x.value * y.value)
}

// power returns x^n for an exact x and a whole n.
func power(x *size, n float64) *size {
	bits := x.bits
	if x.integer && !math.IsNaN(x.value) {
		bits = math.Log2(max(math.Abs(x.value), 1))
	}
	z := size{bits: bits * math.Abs(n), integer: x.integer && n >= 0}
	if z.bits >= longBits {
		z.waiting = []float64{z.bits}
	}
	return z.valued(math.Pow(x.value, n))
}
