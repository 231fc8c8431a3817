package special

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/door"
	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// For a short real argument, the Taylor series 1/Γ(1+x) = Σ aₙ·xⁿ beats Stirling's many times
// over. An engine makes a table of it once it has been asked often enough.
//
// Claim: for an integer R ≥ 2, |aₙ| ≤ (6.6·(R+1))^R/Rⁿ.
//
// Proof. On |x| = R, take Weierstrass's product e^γx·Π (1 + x/k)·e^(−x/k). The factors 1 + x/k
// up to k = R give at most binomial(2R, R) < 4^R. Their exponentials and e^γx give at most (R+1)^R, as
// 0 < 1 + … + 1/R − γ < log(R+1). Each later factor is at most e^(R²/2k²), since |1 + u|² ≤
// e^(2·Re u + |u|²), and those give e^(R/2). Cauchy's estimate does the rest.
//
// So for |x| ≤ 0.51 and R ≥ 8, the terms from n on add up to less than twice that bound times 0.51ⁿ.
// Those of the derivative add up to less than 2n times as much.

const (
	taylorBits   = 1 << 11 // the highest precision
	taylorStep   = 128     // bits from one table to the next
	taylorWishes = 48      // calls that take about as long as making a table
)

// taylorTerms returns how many terms reach the precision, and the bound on the others.
func taylorTerms(prec int64) (n int64, tail ball.Bound) {
	r := math.Max(math.Round(math.Sqrt(float64(prec))), 8)
	size, gain := r*math.Log2(6.6*(r+1))+1, math.Log2(r/0.51)
	n = int64((float64(prec)+size)/gain) + 1
	return n, ball.Pow2(int64(size-float64(n)*gain) + 1)
}

// taylorTable returns the coefficients, with exponents that are multiples of 64. The logarithmic
// derivative of the product gives n·aₙ = γ·aₙ₋₁ − ζ(2)·aₙ₋₂ + ζ(3)·aₙ₋₃ − ….
func (c calc) taylorTable(n int64) []ball.Ball {
	c = c.more(32)
	zeta, a, table := []*num{nil, c.eulerGamma()}, []*num{whole(1)}, []ball.Ball{ball.Of(1)}
	for k := int64(1); k < n; k++ {
		sum := whole(0)
		for j := int64(1); j <= k; j++ {
			sum = c.add(sum, c.mul(zeta[j], a[k-j]))
		}
		a, zeta = append(a, c.over(sum, k)), append(zeta, negIf(k%2 == 1, c.zeta(whole(k+1))))
		table = append(table, c.aligned(a[k].top.X))
	}
	return table
}

// rgammaByTaylor returns 1/Γ(z), if the series serves.
func (c calc) rgammaByTaylor(z parameter) (_ dual, ok bool) {
	near := math.Round(real(z.v.estimate()))
	if !z.v.isReal() || c.Prec > taylorBits || math.Abs(near) > float64(c.Prec)/8 || !c.isShort() || z.v.top.X.Rad.Top() > -16 {
		return dual{}, false
	}
	prec := (c.Prec/taylorStep + 1) * taylorStep
	most, _ := taylorTerms(prec)
	key := door.Key{Name: "1/Γ", Index: prec}
	if !c.Memo().Repays(key, taylorWishes, most*(256+prec/8)) {
		return dual{}, false
	}
	table := c.Memo().Recall(c.At(prec), key, func(ball.Arith) []ball.Ball { return c.at(prec).taylorTable(most) })
	n, tail := taylorTerms(c.Prec)
	if n > most {
		n, tail = taylorTerms(prec)
	}
	shift := int64(near) - 1
	x := c.aligned(c.point(c.plus(z.v, -shift-1)).X)
	v, d := c.horner(table[:n], &x, z.slope != 0)
	r := dual{v: inexact(v.Widened(tail).Point())}
	if z.slope != 0 {
		r.d = c.mul(inexact(d.Widened(tail.Mul(ball.BoundOf(float64(2*n)))).Point()), whole(z.slope))
	}
	switch {
	case shift > 0:
		return c.quoDuals(r, c.risingDual(parameter{c.plus(z.v, -shift), z.slope}, shift)), true
	case shift < 0:
		return c.mulDuals(r, c.risingDual(z, -shift)), true
	}
	return r, true
}

// horner returns the sum of the table's series at |x| ≤ 0.51, and its derivative if that is wanted.
//
// It works in fixed point, where all sums are below 2. Let δ bound the error of x, and ε that of any
// coefficient, each with a unit for its cut. A step multiplies the error so far by 0.51, and adds at
// most 2δ + ε and a unit. So the value errs by less than e = 5δ + 3ε + 3 units, and the derivative, whose
// coefficients are those sums, by less than 5δ + 3e + 3 units.
func (c calc) horner(table []ball.Ball, x *ball.Ball, wantSlope bool) (v, d ball.Ball) {
	at := -(c.Prec + 8 + 63) / 64
	length, arith := -at+2, c.S.Basecase()
	room := make([]uint64, 4*length+int64(arith.MulScratch(int(length), int(length))))
	sum, slope, product, scratch := accumulator(room[:length]), accumulator(room[length:2*length]), room[2*length:4*length], room[4*length:]
	factor, delta := limbsOf(x, at)
	step := func(u accumulator, last, term *limbs) limbs {
		var scaled limbs
		if n := len(last.abs) + len(factor.abs); len(last.abs) > 0 && len(factor.abs) > 0 && int64(n) > -at-factor.at {
			arith.Mul(product[:n], last.abs, factor.abs, scratch)
			scaled = limbs{abs: product[-at-factor.at : n], neg: last.neg != factor.neg}
		}
		clear(u)
		if copy(u[term.at:], term.abs); scaled.neg == term.neg {
			limb.AddTo(u, scaled.abs)
		} else {
			limb.SubFrom(u, scaled.abs)
		}
		next := u.value()
		next.neg = next.neg != term.neg
		return next
	}
	var value, derivative limbs
	var epsilon ball.Bound
	for i := len(table) - 1; i >= 0; i-- {
		if wantSlope {
			derivative = step(slope, &derivative, &value)
		}
		term, err := limbsOf(&table[i], at)
		value, epsilon = step(sum, &value, &term), epsilon.Max(err)
	}
	err := delta.Add(epsilon).Add(ball.Pow2(64 * at)).Mul(ball.BoundOf(5))
	return value.ball(at, err), derivative.ball(at, err.Scaled(2))
}
