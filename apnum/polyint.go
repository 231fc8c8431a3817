package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/poly"
	"github.com/bigspill/bigspill/apnum/try"
)

// An IntPoly is a polynomial or power series with integer coefficients, or the error
// that took its place. Like a number it is immutable and lives in memory or on disk,
// where every coefficient takes about as much room as the longest. The zero IntPoly is 0.
type IntPoly struct {
	value Int // at 2^width
	width int64
}

// IntPoly returns Σ coefficients[i]·x^i.
func (e *Engine) IntPoly(coefficients ...Int) IntPoly {
	var size int64
	for _, x := range coefficients {
		n, _ := x.BitLen() // a failure comes up again below
		size = max(size, n)
	}
	return e.buildPoly(int64(len(coefficients)), size, func(c call, i int64) nat.Signed { return c.in(coefficients[i]) })
}

// IntPolyFunc returns a polynomial of n coefficients, which need not fit in memory.
// It calls coefficient for each i from 0 up. The results must have at most so many
// bits, and stay the caller's.
func (e *Engine) IntPolyFunc(n, bits int64, coefficient func(i int64) Int) IntPoly {
	return e.buildPoly(n, bits, func(c call, i int64) nat.Signed {
		x := c.in(coefficient(i))
		require(x.Abs.BitLen() <= bits, "a coefficient has more bits than were announced")
		return x
	})
}

func (e *Engine) buildPoly(n, bits int64, coefficient func(c call, i int64) nat.Signed) IntPoly {
	return e.computePoly(func(c call) poly.Int {
		require(n >= 0 && bits >= 0, "a negative number of coefficients or bits")
		c.Require(float64(bits))
		return poly.Build(c.Scope, n, bits, func(s *nat.Scope, i int64) nat.Signed {
			inner := c
			inner.Scope = s
			return coefficient(inner, i)
		})
	})
}

func (e *Engine) computePoly(operation func(c call) poly.Int) (f IntPoly) {
	f.value = e.compute(func(c call) nat.Signed {
		z := operation(c)
		f.width = z.Width
		return z.Value
	})
	return f
}

func (c call) inPoly(f IntPoly) poly.Int {
	return poly.Int{Value: c.in(f.value), Width: max(f.width, 1)}
}

func (f IntPoly) binary(g IntPoly, op func(s *nat.Scope, f, g poly.Int) poly.Int) IntPoly {
	return engineOf(f.value, g.value).computePoly(func(c call) poly.Int { return op(c.Scope, c.inPoly(f), c.inPoly(g)) })
}

// Err is like [Int.Err].
func (f IntPoly) Err() error { return f.value.Err() }

// Release is like [Int.Release].
func (f IntPoly) Release() { f.value.Release() }

// Len returns the degree plus 1, which is 0 for 0.
func (f IntPoly) Len() (int64, error) {
	value, err := f.value.known()
	return poly.Int{Value: value, Width: f.width}.Len(), err
}

// Coefficient returns the coefficient of x^i, which is 0 past the last.
func (f IntPoly) Coefficient(i int64) Int { return f.Slice(min(i, allTerms), min(i, allTerms)+1).value }

// Slice is like [ModPoly.Slice].
func (f IntPoly) Slice(lo, hi int64) IntPoly {
	return f.binary(IntPoly{}, func(s *nat.Scope, f, _ poly.Int) poly.Int {
		requireSlice(lo, hi)
		return poly.Slice(s, f, lo, hi)
	})
}

// Add returns f + g.
func (f IntPoly) Add(g IntPoly) IntPoly {
	return f.binary(g, func(s *nat.Scope, f, g poly.Int) poly.Int { return poly.Add(s, f, g, 0) })
}

// Sub returns f − g.
func (f IntPoly) Sub(g IntPoly) IntPoly {
	return f.binary(g, func(s *nat.Scope, f, g poly.Int) poly.Int { return poly.Add(s, f, g.Negated(), 0) })
}

// Mul returns f·g.
func (f IntPoly) Mul(g IntPoly) IntPoly { return f.MulSlice(g, 0, allTerms) }

// MulSlice is like [ModPoly.MulSlice].
func (f IntPoly) MulSlice(g IntPoly, lo, hi int64) IntPoly {
	return f.binary(g, func(s *nat.Scope, f, g poly.Int) poly.Int {
		requireSlice(lo, hi)
		return poly.Mul(s, f, g, lo, hi)
	})
}

// Inverse returns the first n terms of the power series 1/f. It fails with
// [ErrDomain] unless the constant term is ±1.
func (f IntPoly) Inverse(n int64) IntPoly {
	return f.binary(IntPoly{}, func(s *nat.Scope, f, _ poly.Int) poly.Int {
		requireSlice(0, n)
		if !poly.Slice(s, f, 0, 1).Value.Abs.IsOne() {
			try.Check(errNoSeriesInverse)
		}
		if n == 0 {
			return poly.Int{}
		}
		s.Require(float64(n))
		return poly.Inverse(s, f, n)
	})
}
