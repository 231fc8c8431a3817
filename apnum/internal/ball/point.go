package ball

import "math/bits"

// Complex arithmetic goes part by part. So a part that is tiny beside the other
// keeps its own digits, and one that is exactly zero by symmetry stays so.

// Point returns x + 0i.
func (x Ball) Point() Point { return Point{X: x} }

// UnknownPoint returns the ball of all complex numbers.
func UnknownPoint() Point { return Point{Unknown(), Unknown()} }

// IsUnknown reports whether either part of z is unknown.
func (z Point) IsUnknown() bool { return z.X.IsUnknown() || z.Y.IsUnknown() }

// IsZero reports whether z is exactly 0.
func (z Point) IsZero() bool { return z.X.IsZero() && z.Y.IsZero() }

// IsReal reports whether the imaginary part is exactly 0.
func (z Point) IsReal() bool { return z.Y.IsZero() }

// Negated returns the view −z.
func (z Point) Negated() Point { return Point{z.X.Negated(), z.Y.Negated()} }

// Conj returns the conjugate, as a view.
func (z Point) Conj() Point { return Point{z.X, z.Y.Negated()} }

// Swapped returns i times the conjugate, as a view.
func (z Point) Swapped() Point { return Point{z.Y, z.X} }

// Scaled returns the view z·2^n, with each part [Ball.InRange].
func (z Point) Scaled(n int64) Point { return Point{z.X.Scaled(n).InRange(), z.Y.Scaled(n).InRange()} }

// Widened returns the view of z with more error in both parts.
func (z Point) Widened(err Bound) Point { return Point{z.X.Widened(err), z.Y.Widened(err)} }

// Above returns a bound of at least |z|.
func (z Point) Above() Bound { return hypot(z.X.Above(), z.Y.Above(), upwards) }

// Below returns a bound of at most |z|.
func (z Point) Below() Bound { return hypot(z.X.Below(), z.Y.Below(), downwards) }

// Radius returns a bound on the distance from the midpoint of z to any point.
func (z Point) Radius() Bound { return hypot(z.X.Rad, z.Y.Rad, upwards) }

// Top returns the least e for which both parts of the midpoint are under 2^e in size.
func (z Point) Top() int64 { return max(z.X.Mid.Top(), z.Y.Mid.Top()) }

// AddPoints returns z + w.
func (a Arith) AddPoints(z, w Point) Point { return Point{a.Add(z.X, w.X), a.Add(z.Y, w.Y)} }

// SubPoints returns z − w.
func (a Arith) SubPoints(z, w Point) Point { return a.AddPoints(z, w.Negated()) }

// Times returns z·x.
func (a Arith) Times(z Point, x Ball) Point { return Point{a.Mul(z.X, x), a.Mul(z.Y, x)} }

// Over returns z/x.
func (a Arith) Over(z Point, x Ball) Point { return Point{a.Quo(z.X, x), a.Quo(z.Y, x)} }

// MulPoints returns z·w.
func (a Arith) MulPoints(z, w Point) Point {
	switch {
	case w.IsReal():
		return a.Times(z, w.X)
	case z.IsReal():
		return a.Times(w, z.X)
	}
	return Point{a.Dot(z.X, w.X, z.Y.Negated(), w.Y), a.Dot(z.X, w.Y, z.Y, w.X)}
}

// SqrPoint returns z².
func (a Arith) SqrPoint(z Point) Point {
	if z.IsReal() {
		return a.Sqr(z.X).Point()
	}
	return Point{a.Dot(z.X, z.X, z.Y.Negated(), z.Y), a.Mul(z.X, z.Y).Scaled(1)}
}

// Dot returns u·v + x·y.
func (a Arith) Dot(u, v, x, y Ball) Ball {
	first, second := a.Mul(u, v), a.Mul(x, y)
	defer a.Drop(first, second)
	return a.Add(first, second)
}

// Norm returns |z|².
func (a Arith) Norm(z Point) Ball { return a.Dot(z.X, z.X, z.Y, z.Y) }

// Modulus returns |z|, even if its square is out of range.
func (a Arith) Modulus(z Point) Ball {
	switch {
	case z.Y.IsZero():
		return a.Share(z.X).Abs()
	case z.X.IsZero():
		return a.Share(z.Y).Abs()
	}
	scale := z.Above().Top()
	norm := a.Norm(z.Scaled(-scale))
	defer a.Drop(norm)
	return a.Sqrt(norm).Scaled(scale)
}

// QuoPoints returns z/w, which is unknown if w may be 0.
func (a Arith) QuoPoints(z, w Point) Point {
	switch {
	case w.Below().IsZero():
		return UnknownPoint()
	case w.IsReal():
		return a.Over(z, w.X)
	case w.X.IsZero():
		return a.Over(z.Swapped().Conj(), w.Y)
	}
	a = a.Open()
	defer a.Close()
	scale := w.Top()
	w = w.Scaled(-scale)
	return a.KeepPoint(a.Over(a.MulPoints(z, w.Conj()), a.Norm(w)).Scaled(-scale))
}

// PowPoint returns z^n. A product may widen a rectangle by √2 more than it would a
// disc, which the guard bits cover.
func (a Arith) PowPoint(z Point, n uint64) Point {
	if z.IsReal() || n == 0 {
		return a.Pow(z.X, n).Point()
	}
	a = a.More(2 * int64(bits.Len64(n))).Open()
	defer a.Close()
	power := a.SharePoint(z)
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		a.SetPoint(&power, a.SqrPoint(power))
		if n>>i&1 == 1 {
			a.SetPoint(&power, a.MulPoints(power, z))
		}
	}
	return a.KeepPoint(power)
}

// SharePoint is [Arith.Share] for a complex number.
func (a Arith) SharePoint(z Point) Point { return Point{a.Share(z.X), a.Share(z.Y)} }

// KeepPoint is [Arith.Keep] for a complex number.
func (a Arith) KeepPoint(z Point) Point { return Point{a.Keep(z.X), a.Keep(z.Y)} }

// SetPoint is [Arith.Set] for a complex number.
func (a Arith) SetPoint(z *Point, result Point) {
	a.Drop(z.X, z.Y)
	*z = result
}
