package ball

import "math"

// A Bound is m·2^e with m in [1/2, 1), or 0, or infinity. Its operations round
// upwards, unless their names say otherwise. The zero Bound is 0.
type Bound struct {
	m float64
	e int64
}

// These factors outweigh the rounding of a few operations on float64s.
const (
	upwards   = 1 + 0x1p-50
	downwards = 1 - 0x1p-50
)

// beyondFloat64 is an exponent that is out of the range of a float64.
const beyondFloat64 = 2000

// Pow2 returns the bound 2^e.
func Pow2(e int64) Bound {
	if -innerLimit < e && e < innerLimit {
		return Bound{0.5, e + 1}
	}
	return extremeBound(1, e)
}

// BoundOf returns f, which must be 0 or a positive normal number.
func BoundOf(f float64) Bound { return newBound(f, 0) }

func infinity() Bound { return Bound{math.Inf(1), saturation} }

// newBound returns m·2^e, for an m that is 0, infinite or a normal float64.
func newBound(m float64, e int64) Bound {
	const fractionBits, exponentOfHalf, exponentOfInfinity = 52, 1022, 2047
	word := math.Float64bits(m)
	field := int64(word >> fractionBits)
	if e < -saturation || e > innerLimit-exponentOfInfinity || uint64(field-1) >= exponentOfInfinity-1 {
		return extremeBound(m, e)
	}
	shift := field - exponentOfHalf
	return Bound{math.Float64frombits(word - uint64(shift)<<fractionBits), max(e+shift, -saturation+2)}
}

func extremeBound(m float64, e int64) Bound {
	if m == 0 {
		return Bound{}
	}
	m, shift := math.Frexp(m)
	e = addExponents(e, int64(shift))
	if m > 1 || e > innerLimit+1 {
		return infinity()
	}
	return Bound{m, max(e, -saturation+2)}
}

// IsZero reports whether b is 0.
func (b Bound) IsZero() bool { return b.m == 0 }

// Top returns the least e with b < 2^e, which is far out of range for 0 and infinity.
func (b Bound) Top() int64 {
	if b.IsZero() {
		return -saturation
	}
	return b.e
}

// Float64 returns b, which may be 0 or infinite as a float64.
func (b Bound) Float64() float64 {
	return math.Ldexp(b.m, int(min(max(b.e, -beyondFloat64), beyondFloat64)))
}

// Dyadic returns b, which must be finite.
func (b Bound) Dyadic() Dyadic { return FromFloat64(b.m).Scaled(b.e) }

// Min returns the lesser of b and c.
func (b Bound) Min(c Bound) Bound {
	if b.Less(c) {
		return b
	}
	return c
}

// Max returns the greater of b and c.
func (b Bound) Max(c Bound) Bound {
	if b.Less(c) {
		return c
	}
	return b
}

// Less reports whether b < c.
func (b Bound) Less(c Bound) bool { return b.Top() < c.Top() || b.Top() == c.Top() && b.m < c.m }

// Add returns b + c.
func (b Bound) Add(c Bound) Bound {
	switch {
	case c.IsZero():
		return b
	case b.IsZero():
		return c
	case b.e < c.e:
		b, c = c, b
	}
	return newBound((b.m+b.align(c))*upwards, b.e)
}

// subDown returns at most b − c, and 0 if that is negative.
func (b Bound) subDown(c Bound) Bound {
	switch {
	case c.IsZero():
		return b
	case !c.Less(b):
		return Bound{}
	}
	return newBound((b.m-b.align(c))*downwards, b.e)
}

// align returns at least c/2^b.e, for a c whose exponent is at most that of b.
func (b Bound) align(c Bound) float64 {
	const exponentOfOne = 1023
	return c.m * math.Float64frombits((exponentOfOne-min(uint64(b.e-c.e), 100))<<52)
}

// Mul returns b·c. Infinity stands for a finite number, so 0 times it is 0.
func (b Bound) Mul(c Bound) Bound {
	if b.IsZero() || c.IsZero() {
		return Bound{}
	}
	return newBound(b.m*c.m*upwards, addExponents(b.e, c.e))
}

// Quo returns b/c, for a finite c that is rounded down. It is infinite if c is 0.
func (b Bound) Quo(c Bound) Bound {
	if c.IsZero() {
		return infinity()
	}
	return newBound(b.m/c.m*upwards, addExponents(b.e, -c.e))
}

// Pow returns b^n.
func (b Bound) Pow(n int64) Bound {
	power := Pow2(0)
	for ; n > 0; n, b = n/2, b.Mul(b) {
		if n%2 == 1 {
			power = power.Mul(b)
		}
	}
	return power
}

// Scaled returns b·2^n.
func (b Bound) Scaled(n int64) Bound { return newBound(b.m, addExponents(b.e, n)) }

// sqrt returns √b, rounded upwards or downwards.
func (b Bound) sqrt(direction float64) Bound {
	return newBound(math.Sqrt(math.Ldexp(b.m, int(b.e&1)))*direction, b.e>>1)
}

// hypot returns √(b² + c²), rounded upwards or downwards.
func hypot(b, c Bound, direction float64) Bound {
	if b.Less(c) {
		b, c = c, b
	}
	if c.IsZero() {
		return b
	}
	small := b.align(c) // too large only where its square is far below the rounding
	return newBound(math.Sqrt(b.m*b.m+small*small)*direction, b.e)
}
