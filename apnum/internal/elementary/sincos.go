package elementary

import (
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/fixed"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/series"
	"github.com/bigspill/bigspill/storage"
)

// maxAngleExponent bounds the bits of π that reducing an angle may take.
const maxAngleExponent = 1 << 32

// Sin returns the sine of x.
func Sin(a ball.Arith, x ball.Ball) ball.Ball { return Circle(a, x).Y }

// Cos returns the cosine of x.
func Cos(a ball.Arith, x ball.Ball) ball.Ball { return Circle(a, x).X }

// Tan returns the tangent of x.
func Tan(a ball.Arith, x ball.Ball) ball.Ball {
	p := Circle(a, x)
	return a.Quo(p.Y, p.X)
}

// Circle returns cos x + i·sin x.
func Circle(a ball.Arith, x ball.Ball) ball.Point {
	a = a.Open()
	defer a.Close()
	var quarters uint64
	if math.Abs(x.Mid.Float64()) > 3 {
		x, quarters = reduceAngle(a, x)
	}
	p := arc(a, x.Mid)
	for range quarters {
		p = ball.Point{X: p.Y.Negated(), Y: p.X}
	}
	// Neither function has a slope above 1.
	return ball.Point{X: a.Keep(p.X.Widened(x.Rad)), Y: a.Keep(p.Y.Widened(x.Rad))}
}

// reduceAngle takes the nearest multiple of π/2 from x, and counts it modulo 4.
func reduceAngle(a ball.Arith, x ball.Ball) (rest ball.Ball, quarters uint64) {
	top := x.Mid.Top()
	if top > maxAngleExponent {
		nat.Check(fmt.Errorf("%w: reducing an angle near 2^%d would take as many bits of π, and the limit is 2^32",
			storage.ErrTooLarge, top))
	}
	a = a.More(top).Open()
	defer a.Close()
	quarter := Pi().Approx(a).Scaled(-1)
	count := a.RoundAt(a.At(top+8).Quo(x, quarter).Mid, 0).Dyadic
	if count.Exp < 2 {
		quarters = uint64(count.Sign()) * count.Abs.Limb(0) << count.Exp % 4
	}
	return a.Keep(a.Sub(x, a.Mul(count.Ball(), quarter))), quarters
}

// arc is Circle for |x| ≤ 3. The halvings are undone on the cosine alone, by
// cos 2x = 2·cos² x − 1, and each costs two bits. The sine has the sign of x.
func arc(a ball.Arith, x ball.Dyadic) ball.Point {
	zeros := leadingZeros(x.Ball())
	if zeros > a.Prec/2 {
		return ball.Point{X: one().Widened(x.Above().Pow(2)), Y: a.Share(x.Ball()).Widened(x.Above().Pow(3))}
	}
	h, cosOfSmall := halvings(x, burstZeros), cosByBursts
	if fixed.Suits(a) {
		h, cosOfSmall = halvings(x, 0), fixed.Cos
	} else if h == 0 {
		p, length := turnByBursts(a.More(zeros), x)
		return ball.Point{X: a.Quo(p.X, length), Y: a.Quo(p.Y, length)}
	}
	a = a.More(2 * (h + zeros + 4))
	cos := cosOfSmall(a, x.Scaled(-h))
	for range h {
		a.Set(&cos, a.Sqr(cos))
		a.Set(&cos, a.Sub(cos.Scaled(1), one()))
	}
	return ball.Point{X: cos, Y: otherLeg(a, one(), cos).NegatedIf(x.Neg)}
}

func cosByBursts(a ball.Arith, x ball.Dyadic) ball.Ball {
	p, length := turnByBursts(a, x)
	defer a.Drop(p.X, p.Y, length)
	return a.Quo(p.X, length)
}

// turnByBursts returns a point at the small angle x, and its distance from 0.
func turnByBursts(a ball.Arith, x ball.Dyadic) (p ball.Point, length ball.Ball) {
	a = a.Open()
	defer a.Close()
	parts, rest := bursts(a, x)
	p, length = ball.Point{X: one()}, one()
	for _, part := range parts {
		turn, q := burstPoint(a, part)
		turned := a.Turn(p, turn)
		a.Set(&length, a.Mul(length, q))
		a.Drop(p.X, p.Y, turn.X, turn.Y, q, part.Ball())
		p = turned
	}
	moved := rest.Mul(length.Above())
	return ball.Point{X: a.Keep(p.X.Widened(moved)), Y: a.Keep(p.Y.Widened(moved))}, a.Keep(length)
}

// burstPoint is turnByBursts for one burst. Only the sine takes a series.
func burstPoint(a ball.Arith, x ball.Dyadic) (p ball.Point, length ball.Ball) {
	a = a.Open()
	defer a.Close()
	short := a.More(x.Top())
	t, q := series.Series{Q: series.Lines(2, 0, 1), X: a.Product(x, x).Negated(), Undivided: true}.Sum(short)
	sin := short.Mul(t, x.Ball())
	return ball.Point{X: a.Keep(otherLeg(a, q, sin)), Y: a.Keep(sin)}, a.Keep(q)
}

// otherLeg returns √(hypotenuse² − leg²).
func otherLeg(a ball.Arith, hypotenuse, leg ball.Ball) ball.Ball {
	a = a.Open()
	defer a.Close()
	short := a.More(2 * max(leg.Mid.Top()-hypotenuse.Mid.Top(), -a.Prec))
	return a.Keep(a.Sqrt(a.Sub(a.Sqr(hypotenuse), short.Sqr(leg))))
}
