// Package forecast estimates what a calculator script takes, without running it.
//
// It follows the sizes of values through the script, in floating point. What it
// cannot size, such as a loop or a file, it leaves out, together with the work
// that depends on it. So it errs on the low side, and what it finds too large for
// the disk can be refused.
package forecast

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
	"github.com/bigspill/bigspill/cmd/internal/count"
)

// A Forecast adds up the lines of a script.
type Forecast struct {
	Need   apnum.Estimate
	Digits float64 // in the results
	// Binary says that results go to a number file, and need no conversion.
	Binary bool

	eng       *apnum.Engine
	digits    int64 // of an inexact result
	base      int
	variables map[string]*size
	defined   map[string]bool // the user's functions
	omitted   map[string]bool
}

// mostNames keeps the tables small. A script that has more is followed no further.
const mostNames = 10_000

// New returns the forecast of an empty script.
func New(eng *apnum.Engine, digits int64, base int) *Forecast {
	return &Forecast{eng: eng, digits: digits, base: base, variables: map[string]*size{}, defined: map[string]bool{}, omitted: map[string]bool{}}
}

// Omitted lists the functions and operators whose work is not counted.
func (f *Forecast) Omitted() []string { return slices.Sorted(maps.Keys(f.omitted)) }

// Add counts a line. It fails only if that is not well formed.
func (f *Forecast) Add(line string) error {
	statements, err := syntax.Parse(line)
	for _, s := range statements {
		if len(f.variables)+len(f.defined)+len(f.omitted) > mostNames {
			f.omitted["the rest of a long script"] = true
			break
		}
		f.statement(s)
	}
	return err
}

func (f *Forecast) statement(s syntax.Statement) {
	switch s.Role {
	case syntax.Definition:
		f.defined[s.Name] = true
	case syntax.Command:
		if n, err := count.Parse(s.Text); err == nil && s.Name == syntax.Digits && 0 < n && n <= 1<<50 {
			f.digits = int64(n)
		} else if err == nil && s.Name == syntax.Base && 2 <= n && n <= 36 {
			f.base = int(n)
		}
	case syntax.Assignment:
		f.variables[s.Name] = f.evaluate(s.Code)
	default:
		x := f.evaluate(s.Code)
		f.variables["ans"] = x
		f.print(x)
	}
}

// precision returns the bits of an inexact result.
func (f *Forecast) precision() float64 { return float64(apnum.DigitsIn(f.digits, f.base)) }

// longBits is the length from which work counts.
const longBits = 1 << 16

// charge counts the work for a result of that many bits, which a job keeps.
func (f *Forecast) charge(bits float64, estimate func() apnum.Estimate) {
	if bits >= longBits {
		need := estimate()
		need.JobDisk = max(need.JobDisk, int64(min(bits/8, 1<<62)))
		f.Need = f.Need.Then(need)
	}
}

func (f *Forecast) print(x *size) {
	if x == nil {
		return
	}
	f.workOut(x)
	bits := x.bits
	if x.inexact {
		bits = f.precision()
	}
	f.Digits += math.Ceil(bits / math.Log2(float64(f.base)))
	if f.Binary {
		return
	}
	if x.inexact { // it is scaled to an integer first
		f.charge(bits, func() apnum.Estimate { return f.eng.EstimateMul(bits, bits) })
	}
	f.charge(bits, func() apnum.Estimate { return f.eng.EstimateText(bits, f.base) })
}

// evaluate returns the size of an expression, or nil if that is not known.
func (f *Forecast) evaluate(code []syntax.Step) *size {
	var stack []*size
	for _, step := range code {
		var x *size
		switch step.Kind {
		case syntax.Number:
			x = literal(syntax.ReadLiteral(step.Text))
		case syntax.Name:
			x = f.name(step.Text)
		case syntax.Operator:
			rest := len(stack) - step.Operands
			x, stack = f.apply(step.Text, stack[rest:]), stack[:rest]
		case syntax.Call:
			x = f.call(step)
		}
		stack = append(stack, x)
	}
	if len(stack) != 1 {
		return nil
	}
	return stack[0]
}

func literal(l syntax.Literal) *size {
	digits, err := strconv.ParseUint(l.Digits, l.Base, 64)
	exponent, badExponent := strconv.ParseFloat(l.Exponent, 64)
	if l.Imaginary || badExponent != nil {
		return nil
	}
	x := known(float64(digits))
	if err != nil {
		x = whole(float64(len(l.Digits)) * math.Log2(float64(l.Base)))
	}
	if exponent -= float64(l.Decimals); exponent != 0 && x.value != 0 {
		return times(x, power(known(10), exponent))
	}
	return x
}

func (f *Forecast) name(name string) *size {
	if x, ok := f.variables[name]; ok {
		return x
	}
	if name == "π" {
		name = "pi"
	}
	return f.constant(name)
}

func (f *Forecast) constant(name string) *size {
	p := f.precision()
	if p < longBits {
		return nil
	}
	need, ok := f.eng.EstimateConstant(name, apnum.Precision(p))
	if !ok {
		return nil
	}
	f.charge(p, func() apnum.Estimate { return need })
	return inexact()
}

func (f *Forecast) call(step syntax.Step) *size {
	switch name, arguments := step.Text, step.Arguments; {
	case f.defined[name] || name == "if" || name == "sum" || name == "load":
		return f.omit(name)
	case name == "prod" && len(arguments) == 4:
		return f.product(arguments)
	case name == "save" && len(arguments) == 2:
		f.workOut(f.evaluate(arguments[0]))
		return f.omit(name)
	}
	operands := make([]*size, len(step.Arguments))
	for i, argument := range step.Arguments {
		operands[i] = f.evaluate(argument)
	}
	return f.apply(step.Text, operands)
}

func (f *Forecast) omit(name string) *size {
	f.omitted[name] = true
	return nil
}
