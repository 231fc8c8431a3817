package command

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/bbp"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/digits"
)

var errNotPi = errors.New("it is not π")

func (s *session) verifyPi(path string, base int) (err error) {
	defer try.Catch(&err)
	in := try.Must(s.openInput(path, base))
	defer in.close()
	x := in.fixedPoint()
	defer x.digits.Release()

	// A last digit before a long run of nines or zeros gets the benefit of the doubt.
	doubt := bbp.Doubt(x.places, x.base)
	var last string
	switch short := try.Must(bbp.Shortfall(s.eng, x.digits, x.places, x.base)); {
	case in.binary && math.Abs(short) < 1:
		last = "it is within one unit of the last"
	case -doubt < short && short < 1+doubt:
		last = "the last is π's own"
	case -0.5-doubt < short && short < 0:
		last = "the last is rounded up, as is right for rounding to nearest"
	case math.Abs(short) < 1e6:
		return fmt.Errorf("%s: %w: it is off by %.0f in its last place", in.name, errNotPi, math.Abs(math.Floor(short)))
	default:
		return fmt.Errorf("%s: %w: a digit is wrong, missing or added; compare its hash with another copy's to find where", in.name, errNotPi)
	}
	return s.printf("%s: π to %s places in base %d; %s; the chance that an accidental error passes is under %.0e\n",
		in.name, humanize.Comma(x.places), x.base, last, bbp.FalsePass)
}

// A fixedPoint is digits/base^places.
type fixedPoint struct {
	digits apnum.Int
	places int64
	base   int
}

// fixedPoint reads a number between 1 and the base. Digits with no point are taken
// to have it after a leading 3, or else to follow "3.".
func (in *input) fixedPoint() fixedPoint {
	eng := in.s.eng
	n, plain, err := in.plainDigits()
	if try.Check(err); plain && !n.Negative {
		in.s.meter.Begin("read")
		x := fixedPoint{eng.ReadInt(n.All(), n.Base), n.Places.Size(), n.Base}
		try.Check(x.digits.Err())
		if n.IsInteger() {
			first := try.Must(io.ReadAll(digits.Part(n.Whole, 0, 1)))
			return x.withPoint(eng, n.Whole.Size(), string(first) == "3")
		}
		return x
	}
	number := try.Must(in.number())
	defer number.Release()
	base := cmp.Or(in.base, 10)
	switch x := number.(type) {
	case apnum.Int:
		length := try.Must(x.DigitCount(base))
		first := x.Quo(eng.Int(int64(base)).Pow(uint64(length - 1)))
		return fixedPoint{x.Clone(), 0, base}.withPoint(eng, length, try.Must(first.Int64()) == 3)
	case apnum.Float:
		if p := try.Must(x.Precision()); p != apnum.Exact {
			length := p.Digits(base)
			if in.binary { // whose last bits may come from rounding to decimal
				base, length = 2, max(int64(p)-4, 2)
			}
			if significand, exponent := x.Significand(length, base); try.Must(significand.Sign()) > 0 && 0 <= exponent && exponent < min(2, length) {
				return fixedPoint{significand, length - 1 - exponent, base}
			}
		}
	}
	try.Check(fmt.Errorf("%s: %w: it holds no real number that starts with 3", in.name, errNotPi))
	return fixedPoint{}
}

func (x fixedPoint) withPoint(eng *apnum.Engine, length int64, hasThree bool) fixedPoint {
	if x.places = length - 1; hasThree {
		return x
	}
	defer x.digits.Release()
	return fixedPoint{eng.Int(int64(x.base)).Pow(uint64(length)).Mul(eng.Int(3)).Add(x.digits), length, x.base}
}
