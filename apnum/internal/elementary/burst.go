package elementary

import (
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
)

// Brent's bit-burst method writes a small x as a sum of bursts. One that starts r
// bits after the point has about 3r bits, and its series needs Prec/r terms, so
// that every series has numbers of the same total length. Arguments are first
// halved until they are small, as a squaring costs less than the first bursts do.

// burstZeros is how many zeros after the point make an argument small.
const burstZeros = 16

// halvings returns how often to halve x for it to be under 2^−zeros.
func halvings(x ball.Dyadic, zeros int64) int64 { return max(x.Top()+zeros, 0) }

// bursts returns the parts of x, smallest first, and a bound on the rest, which
// is under 2^−Prec. It needs a small x.
func bursts(a ball.Arith, x ball.Dyadic) (parts []ball.Dyadic, rest ball.Bound) {
	const growth = 4
	for x = a.Share(x.Ball()).Mid; x.Top() > -a.Prec; {
		unit := max(growth*x.Top(), -a.Prec)
		parts = append(parts, a.Chop(x, unit))
		tail := a.Tail(x, unit)
		a.Drop(x.Ball())
		x = tail
	}
	slices.Reverse(parts)
	return parts, x.Above()
}

// leadingZeros returns how many bits a small x has between the point and its first.
func leadingZeros(x ball.Ball) int64 { return max(-x.Above().Top(), 0) }

// nearIdentity returns f(x) for a function with |f(x) − x| ≤ |x|³ near 0, where
// its formula cancels as many bits as x has leading zeros.
func nearIdentity(a ball.Arith, x ball.Ball, formula func(a ball.Arith) ball.Ball) ball.Ball {
	if leadingZeros(x) > a.Prec/2 {
		return a.Share(x).Widened(x.Above().Pow(3))
	}
	a = a.More(leadingZeros(x)).Open()
	defer a.Close()
	return a.Keep(formula(a))
}

func one() ball.Ball { return ball.Of(1) }
