package specials

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/big"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/special"
	"github.com/bigspill/bigspill/cmd/versus/internal/acb"
)

// A Case is a call, and Arb's answer to it.
type Case struct {
	Function
	Arguments []acb.Fraction
	Precision int64
	Want      acb.Number
	Outcome   acb.Outcome
}

// Case returns the function's case of that number, at a precision of at most so many bits.
func (f Function) Case(index uint64, bits int64) Case {
	seed := fnv.New64()
	_, _ = seed.Write([]byte(f.Name)) // which never fails
	d := drawer{Rand: rand.New(rand.NewPCG(seed.Sum64(), index))}
	d.precision, d.isReal = int64(d.spread(float64(min(bits, 20)), float64(bits))), d.IntN(2) == 0
	c := Case{Function: f, Precision: d.precision}
	for _, draw := range f.kinds {
		c.Arguments = append(c.Arguments, draw(d))
	}
	call := acb.NewCall(f.Name, c.Arguments)
	defer call.Close()
	c.Want, c.Outcome = call.Settle(c.Precision, 4*c.Precision+2000)
	return c
}

// Value returns the function at exact arguments.
func (f Function) Value(eng *apnum.Engine, arguments []acb.Fraction) special.Value {
	of := func(x *big.Rat) special.Value {
		exact := eng.RatFromBig(x)
		if den := x.Denom(); den.BitLen() > 64 && den.TrailingZeroBits() == uint(den.BitLen()-1) {
			return special.Of(eng, exact.Float(apnum.Exact))
		}
		return special.Of(eng, exact)
	}
	values := make([]special.Value, len(arguments))
	for i, z := range arguments {
		if values[i] = of(z[0]); z[1].Sign() != 0 {
			values[i] = values[i].WithImag(of(z[1]))
		}
	}
	return f.apply(eng, values)
}

// Text returns the parts of a result exactly, as in "-3p-2 0p0".
func Text(z apnum.Complex) (string, error) {
	var parts []string
	for _, x := range []apnum.Float{z.Real(), z.Imag()} {
		mantissa, exponent := x.MantExp()
		hex, err := mantissa.Text(16)
		if err != nil {
			return "", err
		}
		parts = append(parts, fmt.Sprint(hex, "p", exponent))
	}
	return strings.Join(parts, " "), nil
}

// TextOf is [Text] for a result of Arb's.
func TextOf(z acb.Number) string { return fmt.Sprint(z[0], " ", z[1]) }

// String returns the case as a line of test data.
func (c Case) String() string {
	line := fmt.Sprint(c.Name, " ", c.Precision)
	for _, z := range c.Arguments {
		line += " " + z[0].RatString() + " " + z[1].RatString()
	}
	return line + " = " + TextOf(c.Want)
}

// patience is how long a case may take before it counts as a hang.
const patience = 20 * time.Second

// Check fails unless every bit of both parts agrees with an accurate answer. Where Arb has none, it
// asks only for a ball or a proper error in good time.
func (c Case) Check(eng *apnum.Engine) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	v, p := c.Value(eng.WithContext(ctx), c.Arguments), apnum.Precision(c.Precision)
	if c.Outcome != acb.Accurate {
		err := v.Ball(p).Err()
		for _, proper := range []error{nil, apnum.ErrDomain, apnum.ErrTooLarge} {
			if errors.Is(err, proper) {
				return nil
			}
		}
		return fmt.Errorf("%v (no answer from Arb): %w", c, err)
	}
	got, err := Text(v.Complex(p))
	if err != nil {
		return fmt.Errorf("%v: %w", c, err)
	}
	if got != TextOf(c.Want) {
		return fmt.Errorf("%v: got %s", c, got)
	}
	return nil
}
