package calc

import (
	"fmt"
	"strings"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// This file has the functions of the table whose operands must be exact.

func integral(operands int, f func(*apnum.Engine, []apnum.Int) apnum.Int) action {
	return numeric(operands, func(s *scope, z []num.Number) num.Number {
		n := make([]apnum.Int, len(z))
		for i := range z {
			n[i] = s.Int(z[i])
		}
		return num.Of(s.FromInt(f(s.Engine, n)))
	})
}

func intUnary(f func(apnum.Int) apnum.Int) action {
	return integral(1, func(_ *apnum.Engine, n []apnum.Int) apnum.Int { return f(n[0]) })
}

func intBinary(f func(n, m apnum.Int) apnum.Int) action {
	return integral(2, func(_ *apnum.Engine, n []apnum.Int) apnum.Int { return f(n[0], n[1]) })
}

func measuring(f func(apnum.Int) (int64, error)) action {
	return integral(1, func(eng *apnum.Engine, n []apnum.Int) apnum.Int { return eng.Int(try.Must(f(n[0]))) })
}

func counting(f func(*apnum.Engine, uint64, ...product.Option) (apnum.Int, error)) action {
	return integral(1, func(eng *apnum.Engine, n []apnum.Int) apnum.Int { return try.Must(f(eng, count(n[0]))) })
}

func stepping(f func(*apnum.Engine, apnum.Rat, uint64, ...product.Option) (apnum.Rat, error)) action {
	return binary(func(s *scope, q, n num.Number) num.Number {
		return num.Of(s.FromRat(try.Must(f(s.Engine, s.Rat(s.Real(q)), count(s.Int(n))))))
	})
}

func termOf(f func(apnum.Rat) apnum.Int) action {
	return realUnary(func(s *scope, q num.Real) num.Real { return s.FromInt(f(s.Rat(q))) })
}

// shift moves n up for the direction 1, and down for −1. Past 2^62 places, any
// result is 0, −1 or too large.
func shift(direction int64) action {
	const most = 1 << 62
	return intBinary(func(n, k apnum.Int) apnum.Int {
		places := direction * clamped(k, most)
		if places == most && try.Must(n.Sign()) != 0 {
			try.Check(fmt.Errorf("%w: a shift by %s bits", apnum.ErrTooLarge, mention(k.Abs())))
		}
		return n.Lsh(places)
	})
}

// mention returns n for a message: exactly if it is short.
func mention(n apnum.Int) string {
	const shortBits = 128
	if try.Must(n.BitLen()) <= shortBits {
		return n.String()
	}
	var text strings.Builder
	try.Check(n.Float().WriteLayout(&text, apnum.Layout{Digits: 3}))
	return "about " + text.String()
}

// clamped returns the number in [−most, most] that is nearest to n.
func clamped(n apnum.Int, most int64) int64 {
	if small, err := n.Int64(); err == nil {
		return max(min(small, most), -most)
	}
	return int64(try.Must(n.Sign())) * most
}

// small returns an argument that must be less than 2^63 in size.
func small(n apnum.Int) int64 {
	if try.Must(n.BitLen()) > 63 {
		try.Check(fmt.Errorf("%w: the argument must be below 2^63", apnum.ErrTooLarge))
	}
	return try.Must(n.Int64())
}

func count(n apnum.Int) uint64 {
	num.Require(try.Must(n.Sign()) >= 0, "the argument must not be negative")
	return uint64(small(n))
}

func powMod(_ *apnum.Engine, n []apnum.Int) apnum.Int { return n[0].ModPow(n[1], n[2]) }

func decimalDigits(n apnum.Int) (int64, error) { return n.DigitCount(10) }

func digitsInBase(eng *apnum.Engine, n []apnum.Int) apnum.Int {
	base := clamped(n[1], 37)
	num.Require(2 <= base && base <= 36, "the base must be from 2 to 36")
	return eng.Int(try.Must(n[0].DigitCount(int(base))))
}

func primorial(eng *apnum.Engine, n uint64, _ ...product.Option) (apnum.Int, error) {
	return product.Primorial(eng, n)
}

func binomial(eng *apnum.Engine, n []apnum.Int) apnum.Int {
	return try.Must(product.Binomial(eng, n[0], n[1]))
}

func bernoulli(s *scope, index num.Number) num.Number {
	k := s.Int(index)
	if try.Must(k.Sign()) > 0 && try.Must(k.BitLen()) > 1 && try.Must(k.Bit(0)) == 1 { // however long
		return num.Number{}
	}
	return num.Of(s.FromRat(try.Must(bern.Number(s.Engine, int64(count(k))))))
}

// zeta is exact where n ≤ 0: ζ(1 − k) = −B_k/k for k > 1.
func zeta(s *scope, z num.Number) num.Number {
	n := clamped(s.Int(z), 1<<62)
	num.Require(n != 1, "its pole is at 1")
	switch {
	case n == 0:
		return s.Quo(s.Small(-1), s.Small(2))
	case n < 0:
		k := s.Sub(s.Small(1), z)
		return s.Neg(s.Quo(bernoulli(s, k), k))
	}
	// Clamping moves the value far less than the error of rounding it.
	return num.Of(s.FromFloat(s.Engine.Zeta(n, s.Precision)))
}
