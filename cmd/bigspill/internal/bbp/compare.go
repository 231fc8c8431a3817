package bbp

// To compare x with π, take D = 2^skip·(π − x)/q modulo 1, where q is a random prime.
// [Sum] gives π's share of that, and one division gives that of x. The skip is such
// that a unit in the last place of x is about 2^−unitBits in D. So if x is right, D
// is tiny, and tells by how many units it falls short.
//
// A wrong x leaves D anywhere, and in that tiny range only by accident. Without q an
// error that is a power of two, such as a bit that flipped before the digits were
// made, would vanish from D.

import (
	"crypto/rand"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

const unitBits = 64

// FalsePass bounds the chance that an accidental error gives a [Shortfall] between −1 and 1.
const FalsePass = 2.0 / (1 << (unitBits - 2))

// Doubt bounds the error of a [Shortfall] that is small. It is 10^−7 for a billion decimals.
func Doubt(places int64, base int) float64 {
	return max(math.Ldexp(1, unitBits+2-ErrorBits(places*int64(bits.Len(uint(base))))), 1e-12)
}

// Shortfall returns π·base^places − digits if that is small. If it is not, the result
// is meaningless, but large.
func Shortfall(eng *apnum.Engine, digits apnum.Int, places int64, base int) (units float64, err error) {
	defer try.Catch(&err)
	const leastBits = 512
	length := float64(places) * math.Log2(float64(base))
	if length < leastBits {
		const p = 2 * leastBits
		scale := eng.Ball(int64(base)).PowInt(places, p)
		return toFloat64(eng.PiBall(p).Mul(scale, p).Sub(digits.Ball(), p)), nil
	}
	q := try.Must(rand.Prime(rand.Reader, min(DivisorBits(int64(length)), unitBits/2))).Uint64()
	skip := int64(length+math.Log2(float64(q))) - unitBits

	var x, pi Fraction
	try.Check(eng.Do(apnum.Step{Stage: "divide"}, func(eng *apnum.Engine) error {
		x = scaledFraction(eng, digits, places, base, skip, q)
		return nil
	}))
	try.Check(eng.Do(apnum.Step{Stage: "bbp"}, func(eng *apnum.Engine) (err error) {
		pi, err = Sum(skip, q, func(n int, task func(i int) error) error {
			return eng.Parallel(n, func(i int) error {
				defer eng.Advance(1 / float64(n))
				return task(i)
			})
		})
		return err
	}))
	const p = 128
	return pi.Minus(x) * toFloat64(eng.Ball(int64(base)).PowInt(places, p).Mul(eng.Uint(q).Ball(), p).Ldexp(-skip)), nil
}

func toFloat64(x apnum.Ball) float64 {
	mid, exponent, err := x.Estimate()
	return math.Ldexp(real(try.Must(mid, err)), int(min(exponent, 2000)))
}

// scaledFraction returns 2^skip·digits/(q·base^places) modulo 1.
func scaledFraction(eng *apnum.Engine, digits apnum.Int, places int64, base int, skip int64, q uint64) Fraction {
	shift := skip + 128
	for ; base%2 == 0; base /= 2 {
		shift -= places
	}
	top, bottom := digits.Lsh(max(shift, 0)), eng.Int(int64(base)).Pow(uint64(places))
	defer top.Release()
	defer bottom.Release()
	whole := top.Quo(bottom)
	defer whole.Release()
	var words [2]uint64
	try.Check(whole.Mod(eng.Uint(q).Lsh(128-min(shift, 0))).Rsh(-min(shift, 0)).Quo(eng.Uint(q)).ReadWords(words[:], 0))
	return Fraction{words[1], words[0]}
}
