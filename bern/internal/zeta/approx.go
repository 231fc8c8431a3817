// Package zeta evaluates |B_k| = 2·k!·ζ(k)/(2π)^k, with ζ(k) by the Euler product,
// and likewise |E_k| = 2·k!·β(k + 1)/(π/2)^(k+1).
//
// # Rounding
//
// Let ε = 2^−precision. Every operation on an [Approx] keeps at least precision
// bits and loses under two units, a relative error below 4ε. Then
//
//   - (2π/P)² is within 32ε, and raising it to the power k/2, in steps whose
//     errors are doubled at each later squaring, gives (16 + 8)·k·ε;
//   - k! is within 24·k·ε by the same count;
//   - each prime adds at most 12ε to ζ(k), and neglecting products of two large
//     primes' terms adds ε.
//
// With the few operations that join them, the total is under 64·(k + Cutoff)·ε.
package zeta

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// An Approx is the positive number Mantissa·2^Exponent.
type Approx struct {
	Mantissa apnum.Int
	Exponent int64
}

// Exact returns x as an Approx, which takes it over.
func Exact(x apnum.Int) Approx { return Approx{Mantissa: x} }

// Release frees the mantissa.
func (x Approx) Release() { x.Mantissa.Release() }

func (x Approx) length() int64 { return try.Must(x.Mantissa.BitLen()) }

// wholeWords rounds a count of bits to drop, since dropping words is free.
func wholeWords(bits int64) int64 { return max(bits, 0) &^ 63 }

// Mul returns x·y.
func (x Approx) Mul(y Approx, precision int64) Approx {
	drop := wholeWords(x.length() + y.length() - 2 - precision)
	return Approx{x.Mantissa.MulShift(y.Mantissa, drop), x.Exponent + y.Exponent + drop}
}

// MulBy replaces x with x·y, where y may be x.
func (x *Approx) MulBy(y Approx, precision int64) { x.replace(x.Mul(y, precision)) }

// Absorb replaces x with x·y, and releases y.
func (x *Approx) Absorb(y Approx, precision int64) {
	x.MulBy(y, precision)
	y.Release()
}

// DivideBy replaces x with x/y, and releases y.
func (x *Approx) DivideBy(y Approx, precision int64) {
	y.truncate(precision + 2)
	defer y.Release()
	exponent := x.Exponent + x.length() - (y.length() + precision + 2)
	x.replace(Approx{x.Scaled(-exponent), exponent})
	x.replace(Approx{x.Mantissa.Quo(y.Mantissa), x.Exponent - y.Exponent})
}

func (x Approx) sqrt(precision int64) Approx {
	exponent := (x.Exponent + x.length() - 2*precision - 2) >> 1
	square := x.Scaled(-2 * exponent)
	defer square.Release()
	return Approx{square.Sqrt(), exponent}
}

// Scaled returns ⌊x·2^shift⌋.
func (x Approx) Scaled(shift int64) apnum.Int { return x.Mantissa.Lsh(x.Exponent + shift) }

func (x *Approx) truncate(precision int64) {
	if drop := wholeWords(x.length() - precision); drop > 0 {
		x.replace(Approx{x.Mantissa.Rsh(drop), x.Exponent + drop})
	}
}

func (x *Approx) replace(y Approx) {
	step.Set(&x.Mantissa, y.Mantissa)
	x.Exponent = y.Exponent
}

// pack returns x as values for a checkpoint.
func (x Approx) pack(s step.Step) []apnum.Int { return []apnum.Int{x.Mantissa, s.Int(x.Exponent)} }

func unpack(values []apnum.Int) Approx { return Approx{values[0], try.Must(values[1].Int64())} }

// Resume is [step.Step.Resume] for an Approx.
func Resume(s step.Step, bits int64, compute func() Approx) Approx {
	if !s.Saves(bits) {
		return compute()
	}
	return unpack(s.Resume(bits, func() []apnum.Int { return compute().pack(s) }))
}
