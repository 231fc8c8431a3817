package limb

// Both divisions work on a divisor v whose top bit is set, and keep the
// invariant that the top len(v) words of what remains of u are below v.
// Dividing by the top words of such a v alone gives a quotient that is never too
// small and at most 2 too large. The schoolbook method finds one word of the
// quotient that way. The recursive one (Burnikel and Ziegler) finds half of it,
// so that most of its work is in products.

import "math/bits"

// A Divisor is a number made ready to divide by.
type Divisor struct {
	v     []uint64 // shifted until its top bit is set
	shift uint
	top   pairDivisor
}

// NewDivisor prepares v, whose top word is not zero. It keeps len(v) words of space.
func NewDivisor(space, v []uint64) Divisor {
	n := len(v)
	d := Divisor{v: space[:n], shift: uint(bits.LeadingZeros64(v[n-1]))}
	Shl(d.v, v, d.shift)
	if n > 1 {
		d.top = newPairDivisor(d.v[n-1], d.v[n-2])
	}
	return d
}

// DivScratch returns how many words of scratch DivRem and DivRemBy need.
func (t Thresholds) DivScratch(nu, nv int) int {
	return nu + 1 + 2*nv + t.MulScratch(nv, min(nu-nv+1, nv))
}

// DivRem sets q = u / v and leaves the remainder in u[:len(v)]. The top word of
// v is not zero, and len(q) = len(u) - len(v) + 1 ≥ 1.
func (t Thresholds) DivRem(q, u, v, scratch []uint64) {
	if len(v) == 1 {
		u[0] = Div1(q, u, v[0], 0)
		return
	}
	d := NewDivisor(scratch, v)
	t.DivRemBy(q, u, u, &d, scratch[len(v):])
}

// DivRemBy is DivRem for a prepared divisor. The remainder goes to r, which may be u.
func (t Thresholds) DivRemBy(q, r, u []uint64, d *Divisor, scratch []uint64) {
	n := len(d.v)
	if n == 1 {
		r[0] = Div1(q, u, d.v[0]>>d.shift, 0)
		return
	}
	rest, m := scratch[:len(u)+1], len(u)-n+1
	rest[len(u)] = Shl(rest, u, d.shift)
	if rest[len(u)] == 0 && rest[len(u)-1] < d.top.hi {
		m--
		q[m] = 0
	}
	if min(m, n) < t.recursiveFrom() {
		d.top.schoolbook(q[:m], rest, d.v)
	} else {
		(&division{t, d.top, scratch[len(rest):]}).divide(q[:m], rest[:m+n], d.v)
	}
	Shr(r, rest[:n], d.shift)
}

func (t Thresholds) recursiveFrom() int { return max(t.Karatsuba/2, leastKaratsuba) }

// A division holds what every level of the recursion shares.
type division struct {
	Thresholds
	top     pairDivisor
	scratch []uint64
}

// divide sets q = u / v and leaves the remainder in u[:len(v)], for
// len(u) = len(q) + len(v).
func (d *division) divide(q, u, v []uint64) {
	m, n := len(q), len(v)
	switch {
	case min(m, n) < d.recursiveFrom():
		d.top.schoolbook(q, u, v)
	case m < n:
		d.divideByTop(q, u, v)
	default:
		for m > 0 {
			from := max(m-(n+1)/2, 0)
			d.divide(q[from:m], u[from:m+n], v)
			m = from
		}
	}
}

// divideByTop is divide for a quotient shorter than v.
func (d *division) divideByTop(q, u, v []uint64) {
	m, n := len(q), len(v)
	low, top := v[:n-m], v[n-m:]
	var above uint64 // the signed word above the remainder
	if Cmp(u[n:], top) < 0 {
		d.divide(q, u[n-m:], top)
	} else {
		// The estimate would overflow: take all ones instead.
		for i := range q {
			q[i] = ^uint64(0)
		}
		above = AddTo(u[n-m:n], top)
	}
	product := d.scratch[:n]
	d.Mul(product, q, low, d.scratch[n:])
	for above -= SubFrom(u[:n], product); above != 0; above += AddTo(u[:n], v) {
		Sub1(q, q, 1)
	}
}

// A pairDivisor is the top two words of a divisor, with their reciprocal.
type pairDivisor struct {
	hi, lo  uint64
	inverse uint64 // (β³ - 1)/(hi·β + lo) - β, for β = 2^64
}

func newPairDivisor(hi, lo uint64) pairDivisor {
	// The reciprocal of hi alone is never too small. Lower it while
	// (β + inverse)·(hi·β + lo) has a fourth word.
	inverse, _ := bits.Div64(^hi, ^uint64(0), hi)
	above, p0 := bits.Mul64(lo, inverse)
	p2, p1 := mulAdd(hi, inverse, above)
	p1, carry := bits.Add64(p1, lo, 0)
	p2, p3 := bits.Add64(p2, hi, carry)
	for ; p3 != 0; inverse-- {
		var borrow uint64
		p0, borrow = bits.Sub64(p0, lo, 0)
		p1, borrow = bits.Sub64(p1, hi, borrow)
		p2, borrow = bits.Sub64(p2, 0, borrow)
		p3 -= borrow
	}
	return pairDivisor{hi, lo, inverse}
}

// divide divides three words by the pair, which exceeds the upper two.
func (p pairDivisor) divide(u2, u1, u0 uint64) (q, r1, r0 uint64) {
	q, fraction := mulAdd(p.inverse, u2, u1)
	q += u2
	t1, t0 := bits.Mul64(p.lo, q)
	r1, r0 = subPair(u1-q*p.hi, u0, p.hi, p.lo)
	r1, r0 = subPair(r1, r0, t1, t0)

	// The candidate q + 1 is one too large about half the time, and rarely one too small.
	_, fits := bits.Sub64(r1, fraction, 0)
	r0, carry := bits.Add64(r0, p.lo&(fits-1), 0)
	r1, _ = bits.Add64(r1, p.hi&(fits-1), carry)
	q += fits
	if r1 >= p.hi && (r1 > p.hi || r0 >= p.lo) {
		r1, r0 = subPair(r1, r0, p.hi, p.lo)
		q++
	}
	return q, r1, r0
}

func subPair(x1, x0, y1, y0 uint64) (z1, z0 uint64) {
	z0, borrow := bits.Sub64(x0, y0, 0)
	z1, _ = bits.Sub64(x1, y1, borrow)
	return z1, z0
}

// schoolbook is division.divide a word at a time, for a v that ends in the pair.
func (p pairDivisor) schoolbook(q, u, v []uint64) {
	n := len(v)
	for i := len(q) - 1; i >= 0; i-- {
		window := u[i : i+n+1]
		if window[n] == p.hi && window[n-1] == p.lo {
			q[i] = ^uint64(0)
			SubMul1(window, v, q[i])
			continue
		}
		digit, r1, r0 := p.divide(window[n], window[n-1], window[n-2])
		var borrow uint64
		if n-2 <= fewWords/2 {
			borrow = subMul1Go(window[:n-2], v[:n-2], digit)
		} else {
			borrow = subMul1(window[:n-2], v[:n-2], digit)
		}
		r0, borrow = bits.Sub64(r0, borrow, 0)
		r1, borrow = bits.Sub64(r1, 0, borrow)
		window[n-1], window[n-2] = r1, r0
		if borrow != 0 {
			AddTo(window[:n], v)
			digit--
		}
		q[i] = digit
	}
}
