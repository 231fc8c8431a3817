package calc

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

// compile returns the formula of a statement, with the caller as its one user.
func (c *Calculator) compile(s syntax.Statement) (*formula, error) {
	code, err := c.bind(s.Code, s.Column, nil)
	if err != nil {
		return nil, err
	}
	return &formula{code: code, users: 1}, nil
}

// bind gives the names and literals of an expression their meanings. The indices
// are those of the products around it, the outermost first.
func (c *Calculator) bind(steps []syntax.Step, column int, indices []string) (code, error) {
	bound := make(code, 0, len(steps)+1)
	for _, step := range steps {
		in := instruction{column: step.Column, operands: step.Args}
		if err := c.bindStep(&in, step, indices); err != nil {
			c.erase(bound)
			return nil, err
		}
		bound = append(bound, in).joinLogarithms()
	}
	bound = append(bound, instruction{column: column, operands: 1, function: &workOut})
	bound.markRough()
	return bound, nil
}

func (c *Calculator) bindStep(in *instruction, step syntax.Step, indices []string) (err error) {
	switch step.Kind {
	case syntax.Number:
		in.constant, err = c.constant(step, func(s *num.Scope) value { return literal(s, syntax.ReadLiteral(step.Text)) })
	case syntax.Load:
		in.constant, err = c.constant(step, func(s *num.Scope) value { return loaded(s, try.Must(c.Load(step.Text))) })
	case syntax.Name:
		err = c.bindName(in, step, indices)
	case syntax.Call:
		if in.function = lookUp(step.Text, step.Args); in.function == nil || step.Args == 0 {
			err = c.unknown(step, functionNames())
		}
	case syntax.Product:
		in.body, err = c.bind(step.Body, step.Column, append(slices.Clip(indices), step.Text))
		in.body.each(func(inner instruction) {
			if 0 < inner.index && inner.index <= len(indices) && !slices.Contains(in.outer, inner.index) {
				in.outer = append(in.outer, inner.index)
			}
		})
	}
	return err
}

func (c *Calculator) constant(step syntax.Step, make func(*num.Scope) value) (*value, error) {
	var v value
	if err := num.Run(c.context(firstGuard), func(s *num.Scope) { v = make(s).clone() }); err != nil {
		return nil, &Failure{step.Column, err}
	}
	return &v, nil
}

// bindName looks for an index, the innermost first, then a variable, then a constant.
func (c *Calculator) bindName(in *instruction, step syntax.Step, indices []string) error {
	for depth, name := range slices.Backward(indices) {
		if name == step.Text {
			in.index = depth + 1
			return nil
		}
	}
	if in.variable = c.variables[step.Text]; in.variable != nil {
		in.variable.users++
		return nil
	}
	if in.function = lookUp(step.Text, 0); in.function != nil {
		return nil
	}
	return c.unknown(step, slices.Concat(indices, slices.Sorted(maps.Keys(c.variables)), []string{"pi", "e", "i"}))
}

// unknown explains a name that has no meaning as it is used.
func (c *Calculator) unknown(step syntax.Step, known []string) error {
	if lookUp(step.Text, 0) != nil {
		return invalid(step.Column, "%s is a constant, not a function; write * to multiply", step.Text)
	}
	if usages := usagesOf(step.Text); len(usages) > 0 {
		return invalid(step.Column, "%s is written %s", step.Text, strings.Join(usages, " or "))
	}
	if c.variables[step.Text] != nil {
		return invalid(step.Column, "%s is a variable, not a function; write * to multiply", syntax.Quote(step.Text))
	}
	what, remedy := "variable", "assign to it first"
	if step.Kind == syntax.Call {
		what, remedy = "function", `"bigspill calc --help" lists them`
	}
	lower := strings.ToLower(step.Text)
	best := 1 + min(len(lower)/3, 2)
	for _, name := range known {
		if distance := levenshtein.ComputeDistance(lower, strings.ToLower(name)); distance < best {
			best, remedy = distance, fmt.Sprintf("did you mean %s?", name)
		}
	}
	return invalid(step.Column, "unknown %s %s; %s", what, syntax.Quote(step.Text), remedy)
}

// markRough finds the instructions whose values only feed inexact functions.
// Read backwards, postfix code has each operation before its operands.
func (c code) markRough() {
	wanted := []bool{false}
	for i := len(c) - 1; i >= 0; i-- {
		in := &c[i]
		in.rough, wanted = wanted[len(wanted)-1], wanted[:len(wanted)-1]
		for range in.operands {
			wanted = append(wanted, in.function != nil && in.function.need.isRough(in.rough))
		}
	}
}
