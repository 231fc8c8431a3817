package series

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Resume runs body as a step that a job can save between its stages:
//
//	if next() { … the first stage … }
//	if next() { … the second … }
//
// A stage reads only the state, and leaves its results there. Each call of next
// saves the whole state if that is due, or reports false if an earlier run did the
// stage. So the numbers that resume together always belong together, and those
// that a stage frees leave the job too. What is in the state at the end belongs to a.
//
// A step with no name is not worth tracking, and is only run.
func Resume(a ball.Arith, step nat.Step, state []*Jet, body func(a ball.Arith, next func() bool)) {
	if step.Name == "" {
		a = a.Open()
		defer a.Close()
		body(a, func() bool { return true })
		keep(a, state)
		return
	}
	a.S.Do(step, func(s *nat.Scope) {
		const finished = math.MaxInt64
		a := ball.Arith{S: s, Prec: a.Prec}
		var stage, saved int64
		if numbers := s.Restore(); numbers != nil {
			saved = unpack(numbers, state)
		}
		save := func(stages int64) {
			if !s.Saves() || stages <= saved {
				return
			}
			if numbers := pack(stages, state); s.Due(numbers...) {
				s.Checkpoint(numbers...)
			}
		}
		if saved != finished {
			body(a, func() bool {
				save(stage)
				stage++
				return stage > saved
			})
		}
		save(finished)
		keep(a, state)
	})
}

func keep(a ball.Arith, state []*Jet) {
	for _, x := range state {
		x.keep(a)
	}
}

// A checkpoint is the count of finished stages, then each jet as its length and
// its parts. A part is its mantissa, its exponent, and a power of two above its radius.

func pack(stages int64, state []*Jet) []nat.Signed {
	numbers := []nat.Signed{nat.Int64(stages)}
	for _, x := range state {
		numbers = append(numbers, nat.Int64(int64(len(*x))))
		for _, part := range *x {
			numbers = append(numbers, part.Mid.Signed, nat.Int64(part.Mid.Exp), nat.Int64(part.Rad.Top()))
		}
	}
	return numbers
}

func unpack(numbers []nat.Signed, state []*Jet) (stages int64) {
	take := func() (x nat.Signed) {
		x, numbers = numbers[0], numbers[1:]
		return x
	}
	stages = int64Of(take())
	for _, x := range state {
		*x = make(Jet, int64Of(take()))
		for i := range *x {
			part := ball.Dyadic{Signed: take(), Exp: int64Of(take())}.Ball()
			if top := int64Of(take()); top != part.Rad.Top() {
				part.Rad = ball.Pow2(top)
			}
			(*x)[i] = part
		}
	}
	return stages
}
