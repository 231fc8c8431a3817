package modp

// The group of pairs {y, p − y} is cyclic of order n = (p − 1)/2. Squaring maps
// it one to one into the field, so orders and logarithms are taken of squares.

import (
	"math"

	"github.com/bigspill/bigspill/apnum/primes"
)

// A group is the pairs modulo one prime, with the character χ(y) = y^exponent.
type group struct {
	field
	order    uint64
	factors  []primePower // of order
	exponent uint64
	two      point
	half     point
	twist    uint64 // all ones if the sign of y is the parity of y plus that of y/2; see euler.go
	cubeRoot scalar // if not 0, the group is that of the sixes of thirds.go
}

type primePower struct{ prime, power uint64 }

// A point is a residue y with its weight χ(y).
type point struct{ y, chi scalar }

func (g *group) point(y uint64) point {
	c := g.scalar(y)
	return point{c, g.pow(c, g.exponent)}
}

func (g *group) origin() point { return point{g.one, g.one} }

// move returns the product of two points.
func (g *group) move(a, by point) point { return point{g.mul(a.y, by.y), g.mul(a.chi, by.chi)} }

// repeat returns the e-th power of a point.
func (g *group) repeat(a point, e uint64) point {
	x := g.origin()
	for ; e > 0; e >>= 1 { // as in pow, but the two chains overlap
		chosen := -scalar(e & 1)
		x = point{g.mul(x.y, g.one^(g.one^a.y)&chosen), g.mul(x.chi, g.one^(g.one^a.chi)&chosen)}
		a = point{g.mul(a.y, a.y), g.mul(a.chi, a.chi)}
	}
	return x
}

// pointAt returns a product of powers of some points, given their inverses too.
func (g *group) pointAt(exponents vector, up, down *[dimensions]point) point {
	at := g.origin()
	for i, e := range exponents {
		if e >= 0 {
			at = g.move(at, g.repeat(up[i], uint64(e)))
		} else {
			at = g.move(at, g.repeat(down[i], uint64(-e)))
		}
	}
	return at
}

// square returns the power of y that is the same for all of its pair, or of its six.
func (g *group) square(y scalar) scalar {
	if y = g.mul(y, y); g.cubeRoot != 0 {
		return g.mul(g.mul(y, y), y)
	}
	return y
}

// rootOfTwo returns the point v with χ(v) = 2, given the inverse of the exponent modulo the order of 2.
func (g *group) rootOfTwo(root uint64) point {
	v := point{g.pow(g.two.y, root), g.two.y}
	if g.pow(g.two.chi, root) != g.two.y {
		v.y = scalar(g.p) - v.y
	}
	return v
}

// orderOf returns the order of the pair {y, p − y}.
func (g *group) orderOf(y scalar) uint64 {
	order, square := g.order, g.square(y)
	for _, f := range g.factors {
		for order%f.prime == 0 && g.pow(square, order/f.prime) == g.one {
			order /= f.prime
		}
	}
	return order
}

// generator returns a small y whose first index powers lie one in each coset of
// the subgroup of that index.
func (g *group) generator(index uint64) uint64 {
	generates := func(y uint64) bool {
		for _, f := range g.factors {
			if index%f.prime == 0 && g.pow(g.square(g.scalar(y)), g.order/f.prime) == g.one {
				return false
			}
		}
		return true
	}
	y := uint64(2)
	for !generates(y) {
		y++
	}
	return y
}

// cosetStep returns the point that leads from one coset to the next.
func (g *group) cosetStep(index uint64) point {
	if index == 1 {
		return g.origin()
	}
	return g.point(g.generator(index))
}

// A factorer does trial division, by multiplying where it can: d divides n
// exactly when n/d mod 2^64 is at most (2^64 − 1)/d.
type factorer struct {
	divisors []divisor // the odd primes below bound
	bound    uint64
}

type divisor struct{ prime, inverse, limit uint64 }

const maxTabledDivisor = 1 << 14

// factor appends the prime powers of n to list.
func (t *factorer) factor(list []primePower, n uint64) []primePower {
	if t.bound*t.bound < n && t.bound < maxTabledDivisor {
		t.extend(min(2*uint64(math.Sqrt(float64(n)))+2, maxTabledDivisor))
	}
	list, n = divideOut(list, n, 2)
	for _, d := range t.divisors {
		if d.prime*d.prime > n {
			break
		}
		if n*d.inverse <= d.limit {
			list, n = divideOut(list, n, d.prime)
		}
	}
	for d := t.bound | 1; d*d <= n && n > 1; d += 2 {
		list, n = divideOut(list, n, d)
	}
	if n > 1 {
		list = append(list, primePower{n, n})
	}
	return list
}

func (t *factorer) extend(bound uint64) {
	for p := range primes.Range(max(t.bound, 3), bound) {
		t.divisors = append(t.divisors, divisor{p, newField(p).inverse, math.MaxUint64 / p})
	}
	t.bound = bound
}

func divideOut(list []primePower, n, prime uint64) ([]primePower, uint64) {
	power := uint64(1)
	for n%prime == 0 {
		n /= prime
		power *= prime
	}
	if power > 1 {
		list = append(list, primePower{prime, power})
	}
	return list, n
}
