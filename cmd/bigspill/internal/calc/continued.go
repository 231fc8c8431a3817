package calc

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

var continuedFractions = section{"Continued fractions", []function{
	{"contfrac(x, n)", "prints the first n terms of the continued fraction of x", exactly, inForm(2, termsForm)},
	{"bestappr(x, n)", "nearest fraction whose denominator is at most n", exactly, binary(bestApproximation)},
}}

func bestApproximation(s *scope, z, n num.Number) num.Number {
	x, bound := s.Real(z), s.Int(n)
	if x.IsFraction() {
		return num.Of(s.FromRat(s.Rat(x).BestApproximation(bound)))
	}
	best := s.Ball(z).BestApproximation(bound)
	if errors.Is(best.Err(), apnum.ErrUncertain) {
		try.Check(&num.Doubt{Known: "the argument may be halfway between two fractions", Reach: 2 * try.Must(bound.BitLen())})
	}
	return num.Of(s.FromRat(best))
}

// printTerms shows a list, which is no value, so ans stays as it is.
func (c *Calculator) printTerms(call syntax.Step, show func(Result) error) error {
	var n uint64
	for _, i := range []int{1, 0} {
		f, err := c.compile(call.Arguments[i], call.Column)
		if err != nil {
			return err
		}
		err = c.settleBy(f, func(s *scope) {
			if i == 1 {
				n = count(s.Int(f.value.number))
				return
			}
			try.Check(show(Result{eng: c.eng, terms: certainTerms(s, f.value.number, n), layout: apnum.Layout{Base: c.Base}}))
		})
		if c.drop(f); err != nil {
			return err
		}
	}
	return nil
}

// certainTerms returns the first n terms of z, or all if it has fewer. It doubts if z is too vague.
func certainTerms(s *scope, z num.Number, n uint64) iter.Seq[apnum.Int] {
	const bitsATerm = 3.43 // for almost every number, by Lochs's theorem
	x := s.Real(z)
	if x.IsFraction() {
		return first(s.Rat(x).ContinuedFraction(), n)
	}
	terms, known := first(s.Ball(z).ContinuedFraction(), n), 0
	for term := range terms {
		if errors.Is(term.Err(), apnum.ErrUncertain) {
			reach := bitsATerm*float64(n) + 16*math.Sqrt(float64(n))
			try.Check(s.Engine.Require(reach))
			s.NoteScale(int64(4 * reach)) // some, such as e, take more
			try.Check(&num.Doubt{Known: fmt.Sprintf("only %d terms are certain", known), Reach: int64(reach)})
		}
		try.Check(term.Err())
		term.Release()
		known++
	}
	return terms
}

func first(terms iter.Seq[apnum.Int], n uint64) iter.Seq[apnum.Int] {
	return func(yield func(apnum.Int) bool) {
		left := n
		for term := range terms {
			if left--; n == 0 || !yield(term) || left == 0 {
				return
			}
		}
	}
}

// writeTerms writes a list, as in "[3, 7, 15]".
func (r Result) writeTerms(w io.Writer, writePart func(*scope, part)) (err error) {
	defer try.Catch(&err)
	try.Must(io.WriteString(w, "["))
	separator := ""
	for term := range r.terms {
		try.Must(io.WriteString(w, separator))
		try.Check(r.run(func(s *scope) { writePart(s, part{form: exactForm, exact: num.Own(s, num.Own(s, term).Rat())}) }))
		separator = ", "
	}
	try.Must(io.WriteString(w, "]"))
	return nil
}
