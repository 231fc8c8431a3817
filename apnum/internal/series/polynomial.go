package series

import (
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Polynomial is a product of polynomials in k with integer coefficients. It
// keeps them apart, as common factors are found only among the linear ones. The
// zero Polynomial is 1.
type Polynomial struct {
	constants  []integer
	lines      []line
	curves     []curve
	jets       [][]Polynomial // see Perturbed
	alternates bool           // see Alternating
}

// A line is (a·k + b)^power, whose base fits an int64 for every k up to MaxTerms.
type line struct{ a, b, power int64 }

// MaxTerms is the most terms that a sum can have.
const MaxTerms = 1 << 44

// A curve is any other factor: its coefficients, from the constant up.
type curve []integer

// Poly returns the polynomial with the given coefficients, from the constant up.
func Poly(coefficients ...int64) Polynomial {
	long := make([]nat.Signed, len(coefficients))
	for i, c := range coefficients {
		long[i] = nat.Int64(c)
	}
	return PolyOf(long...)
}

// PolyOf is [Poly] for longer coefficients, which it copies.
func PolyOf(coefficients ...nat.Signed) Polynomial {
	c := make(curve, len(coefficients))
	for i, x := range coefficients {
		c[i] = integerOf(x)
	}
	return c.polynomial()
}

// polynomial sorts c among the kinds of factor.
func (c curve) polynomial() Polynomial {
	const slopeBits, offsetBits = 17, 62
	for len(c) > 0 && c[len(c)-1].isZero() {
		c = c[:len(c)-1]
	}
	switch {
	case len(c) == 0:
		return Polynomial{constants: []integer{{}}}
	case len(c) == 1:
		return Polynomial{constants: c}
	case c[0].isZero():
		return Polynomial{lines: []line{{1, 0, 1}}}.Mul(c[1:].polynomial())
	case len(c) == 2:
		if b, a := c[0].signed(), c[1].signed(); a.Abs.BitLen() <= slopeBits && b.Abs.BitLen() <= offsetBits {
			return Polynomial{lines: []line{{int64Of(a), int64Of(b), 1}}}
		}
	}
	return Polynomial{curves: []curve{c}}
}

func int64Of(x nat.Signed) int64 { return int64(x.Sign()) * int64(x.Abs.Limb(0)) }

// Lines returns the product of a·k + b for each b.
func Lines(a int64, b ...int64) (p Polynomial) {
	for _, b := range b {
		p = p.Mul(Poly(b, a))
	}
	return p
}

// Perturbed returns Σ parts[i]·εⁱ, for parts that have no ε. See [Jet].
func Perturbed(parts ...Polynomial) Polynomial { return Polynomial{jets: [][]Polynomial{parts}} }

// Alternating returns (−1)ᵏ, which can stand as a factor in a part of [Perturbed].
func Alternating() Polynomial { return Polynomial{alternates: true} }

// Mul returns the product of p and the others.
func (p Polynomial) Mul(others ...Polynomial) Polynomial {
	for _, q := range others {
		p = Polynomial{
			slices.Concat(p.constants, q.constants), slices.Concat(p.lines, q.lines), slices.Concat(p.curves, q.curves),
			slices.Concat(p.jets, q.jets), p.alternates != q.alternates,
		}
	}
	return p
}

// Pow returns pⁿ, for n ≥ 0.
func (p Polynomial) Pow(n int) Polynomial {
	z := Polynomial{slices.Repeat(p.constants, n), nil, slices.Repeat(p.curves, n), slices.Repeat(p.jets, n), p.alternates && n%2 == 1}
	for _, l := range p.lines {
		if l.power *= int64(n); n > 0 {
			z.lines = append(z.lines, l)
		}
	}
	return z
}

// Shifted returns p(k + by), for a p that has no ε.
func (p Polynomial) Shifted(by int64) Polynomial {
	z := Polynomial{constants: p.constants}
	for _, l := range p.lines {
		z = z.Mul(l.curve().shifted(by).polynomial().Pow(int(l.power)))
	}
	for _, c := range p.curves {
		z = z.Mul(c.shifted(by).polynomial())
	}
	return z
}

func (l line) curve() curve { return curve{integerOf(nat.Int64(l.b)), integerOf(nat.Int64(l.a))} }

// shifted returns c(k + by), by repeated synthetic division.
func (c curve) shifted(by int64) curve {
	var spare integer
	z, shift := make(curve, len(c)), integerOf(nat.Int64(by))
	for i := range c {
		z[i].set(&c[i])
	}
	for done := range len(z) - 1 {
		for i := len(z) - 2; i >= done; i-- {
			z[i].addProduct(&z[i+1], &shift, &spare)
		}
	}
	return z
}

// merged returns p with exactly one constant, and the same in each part with ε.
func (p Polynomial) merged() Polynomial {
	var product, spare integer
	product.setOne()
	for i := range p.constants {
		product.mul(&p.constants[i], &spare)
	}
	p.constants, p.jets = []integer{product}, slices.Clone(p.jets)
	for i, parts := range p.jets {
		p.jets[i] = make([]Polynomial, len(parts))
		for j, part := range parts {
			p.jets[i][j] = part.merged()
		}
	}
	return p
}

// atZero returns p at ε = 0.
func (p Polynomial) atZero() Polynomial {
	z := p
	z.jets = nil
	for _, parts := range p.jets {
		z = z.Mul(parts[0])
	}
	return z
}

// firstRoot returns the least k ≥ 1 at which a constant or a line of p is 0, or else 0.
func (p Polynomial) firstRoot() (root int64) {
	if slices.ContainsFunc(p.constants, func(c integer) bool { return c.isZero() }) {
		return 1
	}
	for _, l := range p.lines {
		if k := -l.b / l.a; l.b%l.a == 0 && k >= 1 && (root == 0 || k < root) {
			root = k
		}
	}
	return root
}

// describe appends numbers that tell p from every other polynomial.
func (p Polynomial) describe(numbers []nat.Signed) []nat.Signed {
	note := func(values ...int64) {
		for _, v := range values {
			numbers = append(numbers, nat.Int64(v))
		}
	}
	note(int64(len(p.lines)), int64(len(p.curves)), int64(len(p.jets)))
	for _, l := range p.lines {
		note(l.a, l.b, l.power)
	}
	for _, c := range append([]curve{p.constants}, p.curves...) {
		note(int64(len(c)))
		for i := range c {
			numbers = append(numbers, c[i].signed())
		}
	}
	for _, parts := range p.jets {
		note(int64(len(parts)))
		for _, part := range parts {
			numbers = part.describe(numbers)
		}
	}
	return append(numbers, nat.Word(1).WithSign(p.alternates))
}
