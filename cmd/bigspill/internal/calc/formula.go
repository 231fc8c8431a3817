package calc

import (
	"errors"
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// A formula is the code of one statement, and its value so far. It refers to the
// formulas that its variables had when it was written, so a later assignment
// does not change it.
type formula struct {
	code      code
	value     value
	precision apnum.Precision // of value: 0 before the first run
	users     int
	steps     int // its share of Calculator.steps
}

// code is a postfix program.
type code []instruction

// An instruction pops its operands and pushes one value. It has one of the
// fields from constant to body, or none if it is blank.
type instruction struct {
	column   int
	operands int
	rough    bool // its value need not be exact

	constant *value
	variable *formula
	function *function
	index    int  // the depth of the product whose index this is, from 1
	body     code // of a product

	// Only for a product.
	outer    []int // the depths of the products around it whose indices it uses
	stepwise bool  // its body has proved to be no rational function
}

func (in instruction) isBlank() bool { return in.column == 0 }

// each visits every instruction, in products too.
func (c code) each(visit func(instruction)) {
	for _, in := range c {
		visit(in)
		in.body.each(visit)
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
		c.erase(f.code)
		f.value.release()
		c.steps -= f.steps
	}
}

// admit counts a formula that is to be kept. Formulas are on the Go heap, so
// they must fit in what Ramsize leaves beside the engine's budget.
func (c *Calculator) admit(f *formula) error {
	const bytesPerStep, leastSteps = 1 << 10, 20_000
	f.steps = 1
	f.code.each(func(instruction) { f.steps++ })
	c.steps += f.steps
	cfg := c.eng.Config()
	if most := max((cfg.Ramsize-cfg.Budget())/bytesPerStep, leastSteps); int64(c.steps) > most {
		return fmt.Errorf("%w: the variables depend on more than %d steps in all; use fewer, or raise Ramsize", apnum.ErrTooLarge, most)
	}
	return nil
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
		next.code.each(func(in instruction) {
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
	v, err := (&pass{Calculator: c, ctx: ctx}).run(&f.code)
	if err != nil {
		return err
	}
	if f.value, f.precision = v, ctx.Precision; v.isExact() {
		f.precision = apnum.Exact
	}
	return nil
}
