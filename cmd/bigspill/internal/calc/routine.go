package calc

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

// The user's own functions are kept as they were typed, and compiled afresh for
// each statement that calls them. So a body sees the variables and functions that
// its caller sees, and the value of that statement does not change afterwards.

// A definition is a function as the user wrote it.
type definition struct {
	syntax.Statement
	steps int // its share of Calculator.steps
}

func (d *definition) usage() string { return d.Name + "(" + strings.Join(d.Parameters, ", ") + ")" }

// define keeps a function in place of any other of its name.
func (c *Calculator) define(s syntax.Statement) error {
	// Parsing a copy lets go of the rest of the line.
	statements, err := syntax.Parse(strings.Clone(s.Text))
	if err != nil {
		return err
	}
	d := &definition{statements[0], stepsIn(s.Code) + len(s.Parameters) + len(s.Text)/bytesPerStep}
	added := d.steps
	if old := c.definitions[d.Name]; old != nil {
		added -= old.steps
	}
	if err := c.requireSteps(c.steps + added); err != nil && added > 0 {
		return err
	}
	c.definitions[d.Name], c.steps = d, c.steps+added
	return nil
}

func stepsIn(code []syntax.Step) int {
	n := len(code)
	for _, step := range code {
		for _, argument := range step.Arguments {
			n += stepsIn(argument)
		}
	}
	return n
}

// A routine is a definition, compiled for one formula.
type routine struct {
	*definition
	body   *block
	caller int // the column of the statement's call that first led to it
}

// routineOf returns the routine for a call at a column. A new one is compiled
// later, so neither recursion nor a long chain of functions nests the compiler.
func (b *compiler) routineOf(d *definition, column int) *routine {
	i := slices.IndexFunc(b.routines, func(r *routine) bool { return r.definition == d })
	if i < 0 {
		i, b.routines = len(b.routines), append(b.routines, &routine{d, &block{}, cmp.Or(b.caller, column)})
	}
	return b.routines[i]
}

func (b *compiler) routine(r *routine) (err error) {
	b.caller = r.caller
	r.body, err = b.block(r.Code, r.Column, r.Parameters)
	return r.blame(err, r.caller)
}

// A routineError names the innermost of the user's functions that an error arose in.
type routineError struct {
	name string
	err  error
}

func (e routineError) Error() string { return fmt.Sprintf("in %s, %v", e.name, e.err) }
func (e routineError) Unwrap() error { return e.err }

// blame moves an error from its column in r's definition to that of a call.
func (r *routine) blame(err error, column int) error {
	named := func(err error) error {
		if _, ok := errors.AsType[routineError](err); ok {
			return err
		}
		return routineError{r.Name, err}
	}
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		return &syntax.Error{Column: column, Err: named(e.Err)}
	}
	if f, ok := errors.AsType[*Failure](err); ok {
		return &Failure{column, named(f.Err)}
	}
	return err
}

// call returns the value of one of the user's functions, which the caller owns.
func (p *pass) call(s *scope, in *instruction, operands []value) value {
	if p.load > min(p.mostSteps, mostLoad) {
		try.Check(fmt.Errorf("%w: the calls are nested %d deep; check that the recursion ends, or raise Ramsize", apnum.ErrTooLarge, p.calls))
	}
	inner := *p
	inner.calls, inner.locals = p.calls+1, make([]value, len(operands))
	for i, x := range operands {
		x.number, x.power, x.varies = x.workedOut(s, false), nil, true
		inner.locals[i] = x
	}
	v, err := inner.run(in.routine.body)
	try.Check(in.routine.blame(err, in.column))
	v.varies = false // unless an operand does
	return v
}

// choose returns the value of one branch of an if, which the caller owns.
func (p *pass) choose(s *scope, in *instruction, condition value) value {
	branch := in.bodies[0]
	if isZero(s, condition.workedOut(s, true)) {
		branch = in.bodies[1]
	}
	return try.Must(p.run(branch))
}
