package calc

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// A formula is the code of one statement, and its value so far. It refers to the
// formulas that its variables had when it was written, so a later assignment
// does not change it.
type formula struct {
	main      *block
	routines  []*routine
	value     value
	precision apnum.Precision // of value: 0 before the first run
	users     int
	steps     int // its share of Calculator.steps
}

// each visits every instruction of f, and of the user's functions that it calls.
func (f *formula) each(visit func(instruction)) {
	f.main.code.each(visit)
	for _, r := range f.routines {
		r.body.code.each(visit)
	}
}

// A block is the code of one expression that runs on its own: a statement, a
// branch, or the body of a loop or of a function.
type block struct {
	code    code
	running bool
}

// code is a postfix program.
type code []instruction

// An instruction pops its operands and pushes one value. It has one of the
// fields from constant to routine, or none if it is blank.
type instruction struct {
	column   int
	operands int
	rough    bool // its value need not be exact

	constant *value
	variable *formula
	local    int // the place of a parameter or an index among the locals, from 1
	function *function
	routine  *routine

	bodies []*block // what a special form runs for itself
	loop   *loop
}

func (in instruction) isBlank() bool { return in.column == 0 }

func (in *instruction) form() form {
	if in.function == nil {
		return plainForm
	}
	return in.function.form
}

// each visits every instruction, in bodies too.
func (c code) each(visit func(instruction)) {
	for _, in := range c {
		visit(in)
		for _, body := range in.bodies {
			body.code.each(visit)
		}
	}
}

// erase frees what the instructions hold, and leaves them blank.
func (c *Calculator) erase(instructions code) {
	instructions.each(func(in instruction) {
		if in.constant != nil {
			in.constant.release()
		}
		if in.variable != nil {
			c.drop(in.variable)
		}
	})
	clear(instructions)
}

func (c *Calculator) eraseRoutines(f *formula) {
	for _, r := range f.routines {
		c.erase(r.body.code)
	}
	f.routines = nil
}

// drop ends one use of f.
func (c *Calculator) drop(f *formula) {
	if f.users--; f.users == 0 {
		c.orphans = append(c.orphans, f)
	}
}

// sweep frees the formulas without users. Like refresh, it follows a long chain
// of variables without recursion.
func (c *Calculator) sweep() {
	for len(c.orphans) > 0 {
		var f *formula
		f, c.orphans = c.orphans[len(c.orphans)-1], c.orphans[:len(c.orphans)-1]
		c.erase(f.main.code)
		c.eraseRoutines(f)
		f.value.release()
		c.parking.forget(f)
		c.steps -= f.steps
	}
}

// Formulas, definitions and calls in progress are on the Go heap, so they must
// fit in what Ramsize leaves beside the engine's budget. It is counted in steps.
const bytesPerStep, leastSteps = 1 << 10, 20_000

func mostSteps(eng *apnum.Engine) int {
	cfg := eng.Config()
	return int(min(max((cfg.Ramsize-cfg.Budget())/bytesPerStep, leastSteps), math.MaxInt32))
}

func (c *Calculator) requireSteps(steps int) error {
	if steps > c.mostSteps {
		return fmt.Errorf("%w: the variables and functions depend on more than %d steps in all; use fewer, or raise Ramsize", apnum.ErrTooLarge, c.mostSteps)
	}
	return nil
}

// admit counts a formula that is to be kept.
func (c *Calculator) admit(f *formula) error {
	f.steps = 1
	f.each(func(instruction) { f.steps++ })
	f.steps = max(f.steps, 2) // an exact value has no code, but takes as much room
	c.steps += f.steps
	return c.requireSteps(c.steps)
}

// refresh brings f, and first the variables that it uses, to the context's precision.
func (c *Calculator) refresh(f *formula, ctx *num.Context) error {
	stale := func(g *formula) bool { return g != nil && g.precision < ctx.Precision }
	for waiting := []*formula{f}; len(waiting) > 0; {
		n := len(waiting)
		next := waiting[n-1]
		if !stale(next) {
			waiting = waiting[:n-1]
			continue
		}
		next.each(func(in instruction) {
			if stale(in.variable) {
				waiting = append(waiting, in.variable)
			}
		})
		if len(waiting) > n {
			continue
		}
		err := c.rerun(next, ctx)
		if failure, ok := errors.AsType[*Failure](err); ok && next != f { // its column is in another statement
			return fmt.Errorf("in a variable: %w", failure.Err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (c *Calculator) rerun(f *formula, ctx *num.Context) error {
	f.value.release()
	f.value, f.precision = value{}, 0
	v, err := (&pass{Calculator: c, ctx: ctx}).run(f.main)
	if err != nil {
		return err
	}
	if f.value, f.precision = v, ctx.Precision; v.isExact() {
		f.precision = apnum.Exact
		c.eraseRoutines(f)
		c.erase(f.main.code)
		f.main.code = nil
	} else if cap(f.main.code) > len(f.main.code)+1 {
		f.main.code = slices.Clone(f.main.code) // without the room of what has become constant
	}
	return nil
}
