package calc

import (
	"errors"
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// mostDegree is that of a polynomial that is summed in closed form.
const mostDegree = 1000

// sum returns the sum of t over r, unless that must be taken term by term.
func (p *pass) sum(s *scope, in *instruction, t term, r span) (_ num.Number, ok bool) {
	// The zeroth power keeps the poles, and costs nothing without one.
	if _, err := product.Over(s.Engine, t.rational.Pow(0), r.first, r.last); errors.Is(err, apnum.ErrDivisionByZero) {
		try.Check(fmt.Errorf("%w: a term has a divisor of 0", apnum.ErrDivisionByZero))
	} else {
		try.Check(err)
	}
	if degree, ok := t.degree(); ok && !r.isWithin(2*degree) {
		return p.sumOfPolynomial(s, in, degree, r), true
	}
	first, firstErr := r.first.Int64()
	last, lastErr := r.last.Int64()
	if firstErr != nil || lastErr != nil {
		return num.Number{}, false
	}
	series, scale := apnum.Series{From: first}, s.Small(1)
	series.A, series.B = aboveAndBelow(t.rational)
	if t.growth != nil {
		series.P, series.Q = aboveAndBelow(t.growth.ratio)
		scale = num.Of(s.FromRat(t.growth.first))
	}
	sum := s.Engine.SumTo(series, last)
	if errors.Is(sum.Err(), apnum.ErrTooLarge) && r.isWithin(mostRuns) { // its polynomials are too long for the engine
		return num.Number{}, false
	}
	return times(s, scale, num.Of(s.FromRat(sum))), true
}

func aboveAndBelow(f product.Function) (above, below apnum.Polynomial) {
	for coefficients, power := range f.Factors() {
		if factor := apnum.PolyInts(coefficients...); power > 0 {
			above = above.Mul(factor.Pow(uint(power)))
		} else {
			below = below.Mul(factor.Pow(uint(-power)))
		}
	}
	return above, below
}

// degree returns that of t, if it is a polynomial and the degree is not too high.
func (t term) degree() (degree int64, ok bool) {
	for coefficients, power := range t.rational.Factors() {
		if len(coefficients) > 1 && (power < 0 || power > mostDegree) {
			return 0, false
		}
		degree += int64(len(coefficients)-1) * power
	}
	return degree, t.growth == nil && degree <= mostDegree
}

// sumOfPolynomial needs only the first degree+1 terms. If D_j is the j-th forward
// difference at the first index, the sum of n terms is Σ D_j·binomial(n, j+1).
func (p *pass) sumOfPolynomial(s *scope, in *instruction, degree int64, r span) num.Number {
	row := make([]num.Number, degree+1)
	var sum, weight num.Number
	defer func() {
		for _, x := range append(row, weight) {
			x.Release()
		}
		num.Own(s, sum)
	}()
	for k := range row {
		s.Replace(&row[k], func(s *scope) num.Number { return p.runAfter(s, in, r, uint64(k)).number })
	}
	n := num.Of(s.FromInt(r.count))
	weight = n.Clone()
	for j := range row {
		s.Replace(&sum, func(s *scope) num.Number { return s.Add(sum, s.Mul(row[0], weight)) })
		s.Replace(&weight, func(s *scope) num.Number {
			return s.Quo(s.Mul(weight, s.Sub(n, s.Small(int64(j+1)))), s.Small(int64(j+2)))
		})
		for k := range len(row) - 1 - j {
			s.Replace(&row[k], func(s *scope) num.Number { return s.Sub(row[k+1], row[k]) })
		}
	}
	return sum
}
