package calc

// In a job, an operation is a step that is named by its function and its operands.
// So a rerun finds it whatever way it gets there, and a file that has changed since
// can never meet a stale result.

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// resume returns what compute makes of the operands, from the job if it has that.
func resume(s *num.Scope, operation string, operands []num.Number, compute func() value) (v value) {
	if !s.Engine.InJob() {
		return compute()
	}
	outer := s.Engine
	defer func() { s.Engine = outer }()
	var all []apnum.Number
	for _, z := range operands {
		all = append(all, pack(s, z)...)
	}
	name := fmt.Sprintln(operation, s.Precision, try.Must(outer.Fingerprint(all...)))
	try.Check(outer.Do(apnum.Step{Name: name}, func(eng *apnum.Engine) error {
		s.Engine = eng
		if saved := try.Must(apnum.Restore[apnum.Number](eng)); saved != nil {
			v = value{number: unpack(s, saved)}
			return nil
		}
		v = compute()
		isPlain := v.power == nil && !v.rounded && v.doubt == nil && v.symbolic == nil
		if z := v.number; isPlain && isStorable(z.Re) && isStorable(z.Im) && eng.Due(length(s, z.Re)+length(s, z.Im)) {
			return apnum.Checkpoint(eng, pack(s, z)...)
		}
		return nil
	}))
	return v
}

// isStorable is false for the short fractions that count as inexact.
func isStorable(x num.Real) bool { return x.IsExact() || !x.IsFraction() }

// length returns about how many bits x takes.
func length(s *num.Scope, x num.Real) int64 {
	if !x.IsFraction() {
		return int64(s.Precision)
	}
	q := s.Rat(x)
	return try.Must(num.Own(s, q.Num()).BitLen()) + try.Must(num.Own(s, q.Denom()).BitLen())
}

// ballInts is the number of integers in a real ball.
const ballInts = 4

// pack gives each part of z as a Rat if it is exact, and otherwise as a ball's Ints.
func pack(s *num.Scope, z num.Number) (numbers []apnum.Number) {
	for _, x := range []num.Real{z.Re, z.Im} {
		if x.IsExact() {
			numbers = append(numbers, s.Rat(x))
			continue
		}
		if x.IsFraction() { // only an operand, which this tells from an exact one
			numbers = append(numbers, s.Engine.Float(0), s.Rat(x))
			continue
		}
		for i, n := range s.Ball(num.Of(x)).Ints() {
			if num.Own(s, n); i < ballInts {
				numbers = append(numbers, n)
			}
		}
	}
	return numbers
}

// unpack takes over what [pack] gave.
func unpack(s *num.Scope, numbers []apnum.Number) num.Number {
	var parts []num.Real
	var ints []apnum.Int
	for _, n := range numbers {
		switch n := n.(type) {
		case apnum.Rat:
			parts = append(parts, s.FromRat(n))
		case apnum.Int:
			if ints = append(ints, num.Own(s, n)); len(ints) == ballInts {
				parts, ints = append(parts, s.FromBall(s.Engine.BallFromInts(ints)).Re), nil
			}
		}
	}
	if len(parts) != 2 {
		try.Check(fmt.Errorf("%w: it has a checkpoint that no calculator made", apnum.ErrWrongJob))
	}
	return num.Number{Re: parts[0], Im: parts[1]}
}

// isLinear reports whether f takes no longer than naming its step would.
func (f *function) isLinear(s *num.Scope, operands []num.Number) bool {
	for _, z := range operands {
		if z.IsExact() && !s.IsInt(z) { // a sum of fractions takes a GCD
			return false
		}
	}
	switch f.name() {
	case "", "+", "-", "<<", ">>", "<", "<=", ">", ">=", "==", "!=", "abs", "bits", "cmp", "sign":
		return true
	}
	return false
}
