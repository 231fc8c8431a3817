package ball

import "github.com/bigspill/bigspill/apnum/internal/nat"

// A Ball stands for some number within Rad of Mid.
type Ball struct {
	Mid Dyadic
	Rad Bound
}

// Ball returns x with no error.
func (x Dyadic) Ball() Ball { return Ball{Mid: x} }

// Of returns n with no error.
func Of(n int64) Ball { return Int(n).Ball() }

// Unknown returns the ball of all numbers, which asks for more precision.
func Unknown() Ball { return Ball{Rad: infinity()} }

// IsUnknown reports whether x is the ball of all numbers.
func (x Ball) IsUnknown() bool { return x.Rad.e == saturation }

// IsZero reports whether x is exactly 0.
func (x Ball) IsZero() bool { return x.Mid.IsZero() && x.Rad.IsZero() }

// Straddles reports whether x may be 0, and may be something else.
func (x Ball) Straddles() bool { return !x.Rad.IsZero() && x.Below().IsZero() }

// IsPositive reports whether every point of x is above 0.
func (x Ball) IsPositive() bool { return x.Mid.Sign() > 0 && !x.Straddles() }

// IsNegative reports whether every point of x is below 0.
func (x Ball) IsNegative() bool { return x.Mid.Neg && !x.Straddles() }

// Widened returns the view of x with more error.
func (x Ball) Widened(err Bound) Ball { return Ball{x.Mid, x.Rad.Add(err)} }

// Negated returns the view −x.
func (x Ball) Negated() Ball { return Ball{x.Mid.Negated(), x.Rad} }

// NegatedIf returns the view −x or x.
func (x Ball) NegatedIf(neg bool) Ball { return Ball{x.Mid.WithSign(x.Mid.Neg != neg), x.Rad} }

// Abs returns the view |x|.
func (x Ball) Abs() Ball { return Ball{x.Mid.WithSign(false), x.Rad} }

// Scaled returns the view x·2^n.
func (x Ball) Scaled(n int64) Ball { return Ball{x.Mid.Scaled(n), x.Rad.Scaled(n)} }

// Above returns a bound of at least |x|.
func (x Ball) Above() Bound { return x.Mid.Above().Add(x.Rad) }

// Below returns a bound of at most |x|.
func (x Ball) Below() Bound { return x.Mid.below().subDown(x.Rad) }

// An Arith computes in a scope, and keeps at least Prec bits of each result.
type Arith struct {
	S    *nat.Scope
	Prec int64
}

// At returns a with another precision.
func (a Arith) At(prec int64) Arith { return Arith{a.S, max(prec, 1)} }

// More returns a with extra bits of precision.
func (a Arith) More(bits int64) Arith { return a.At(addExponents(a.Prec, bits)) }

// Open returns a with an inner scope, which the caller must close.
func (a Arith) Open() Arith { return Arith{a.S.Open(), a.Prec} }

// Close frees the results of a.
func (a Arith) Close() { a.S.Close() }

// Share returns x with a reference that a owns.
func (a Arith) Share(x Ball) Ball {
	x.Mid.Abs = a.S.Share(x.Mid.Abs)
	return x
}

// Keep returns x with a reference that the outer scope owns.
func (a Arith) Keep(x Ball) Ball {
	x.Mid.Abs = a.S.Keep(x.Mid.Abs)
	return x
}

// Drop frees results of a before it closes.
func (a Arith) Drop(results ...Ball) {
	for _, x := range results {
		a.S.Drop(x.Mid.Abs)
	}
}

// Set drops *x and replaces it with a new result.
func (a Arith) Set(x *Ball, result Ball) {
	a.Drop(*x)
	*x = result
}

// Reused marks x as [nat.Scope.Reused] does.
func (a Arith) Reused(x Ball) Ball {
	x.Mid.Abs = a.S.Reused(x.Mid.Abs)
	return x
}

// limbs returns a length that holds Prec bits even if the top limb has but one.
func (a Arith) limbs() int64 { return nat.LimbsFor(a.Prec-1) + 1 }

// Trim returns a view of x without the limbs that the precision does not need.
func (a Arith) Trim(x Ball) Ball { return x.dropLimbs(x.Mid.Abs.Len() - a.limbs()) }

// dropLimbs returns a view of x with its n lowest limbs counted as error.
func (x Ball) dropLimbs(n int64) Ball {
	switch {
	case n <= 0:
		return x
	case n >= x.Mid.Abs.Len():
		return Ball{Rad: x.Above()}
	}
	x.Mid.Abs, x.Mid.Exp = x.Mid.Abs.High(n), x.Mid.Exp+64*n
	return x.Widened(Pow2(x.Mid.Exp))
}

// InRange returns a view of x within the range of intermediate values. It fails if
// x is too large, and counts all of x as error if it is too small.
func (x Ball) InRange() Ball {
	switch top := x.Mid.Top(); {
	case top > innerLimit:
		nat.Check(ErrOverflow)
	case top < -innerLimit:
		return Ball{Rad: x.Above()}
	}
	return x
}

// finish is InRange for a result of a.
func (a Arith) finish(x Ball) Ball {
	if x.Mid.Top() < -innerLimit {
		a.Drop(x)
	}
	return x.InRange()
}
