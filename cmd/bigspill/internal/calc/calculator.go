// Package calc is the calculator: its variables, its table of functions, and the
// evaluation that makes every printed digit right.
//
// A statement is compiled to a formula, which is run in ball arithmetic. Whatever
// comes out exact replaces the code that made it, so it is computed once. The
// rest runs again at higher precisions, with the variables that it uses, until
// the digits of the whole are certain.
package calc

import (
	"errors"
	"fmt"
	"strings"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

// Options say how a [Calculator] meets the world.
type Options struct {
	Digits    int64 // significant, in an inexact result
	Places    bool  // Digits counts places after the point instead, in every result
	Base      int   // of results
	FixedBase bool  // no statement may change it

	// Load returns the number in a file. If im is not nil, both parts are fractions.
	Load func(path string) (re, im apnum.Number, err error)
	// Save opens a file, and only then has its result computed, in the file's base.
	Save func(path string, compute func(base int, write func(Result) error) error) error
	// Printf shows text that is no result, such as the help.
	Printf func(format string, args ...any) error
}

// A Calculator runs statements and remembers their variables and functions.
type Calculator struct {
	Options
	eng         *apnum.Engine
	variables   map[string]*formula
	definitions map[string]*definition
	orphans     []*formula // that nothing uses any more, and that are still to be freed
	steps       int        // in all formulas and definitions that are kept
	mostSteps   int
	parking     parking
}

// lastResult is the variable that holds what was last shown.
const lastResult = "ans"

// New returns a calculator without variables.
func New(eng *apnum.Engine, o Options) *Calculator {
	return &Calculator{Options: o, eng: eng, variables: map[string]*formula{}, definitions: map[string]*definition{}, mostSteps: mostSteps(eng)}
}

// Use makes later statements run in eng, which is a view of the first engine.
// Variables outlive the view that they were made in.
func (c *Calculator) Use(eng *apnum.Engine) { c.eng = eng }

// Close frees the variables.
func (c *Calculator) Close() {
	for _, f := range c.variables {
		c.drop(f)
	}
	clear(c.variables)
	c.sweep()
	c.parking.close()
}

// Run executes the statements of a line. It calls show with the result of each
// that is an expression, which is valid during the call. A fault in the text is a
// [*syntax.Error].
func (c *Calculator) Run(line string, show func(Result) error) error {
	statements, err := syntax.Parse(line)
	for i := 0; i < len(statements) && err == nil; i++ {
		err = c.execute(statements[i], show)
	}
	return err
}

func (c *Calculator) assign(name string, f *formula) error {
	old := c.variables[name]
	// Overwriting a variable with an exact value is the way back under the limit.
	if err := c.admit(f); err != nil && (old == nil || !f.value.isExact()) {
		return err
	}
	if old != nil {
		c.drop(old)
	}
	f.users++
	c.variables[strings.Clone(name)] = f // or the key would keep its whole line alive
	return nil
}

// A Failure is an error of the operation at one column.
type Failure struct {
	Column int
	Err    error
}

func (f *Failure) Error() string { return fmt.Sprintf("column %d: %v", f.Column, f.Err) }
func (f *Failure) Unwrap() error { return f.Err }

// Column returns the place in its line that an error of [Calculator.Run] points at, or 0.
func Column(err error) int {
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		return e.Column
	}
	if f, ok := errors.AsType[*Failure](err); ok {
		return f.Column
	}
	return 0
}

func invalid(column int, format string, args ...any) error {
	return &syntax.Error{Column: column, Err: fmt.Errorf(format, args...)}
}

// context returns the working precision with so many bits beyond the result's.
func (c *Calculator) context(guard apnum.Precision) *num.Context {
	return &num.Context{Engine: c.eng, Precision: apnum.DigitsIn(max(c.Digits, 1), c.Base) + guard}
}
