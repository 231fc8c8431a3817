package calc

import (
	"slices"

	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

// A compiler gives the names and literals of one statement their meanings.
type compiler struct {
	*Calculator
	routines []*routine // one for each of the user's functions that the statement reaches
	caller   int        // the column of the call that led to the routine being compiled, or 0
}

// compile returns the formula of an expression, with the caller as its one user.
func (c *Calculator) compile(steps []syntax.Step, column int) (*formula, error) {
	b := compiler{Calculator: c}
	main, err := b.block(steps, column, nil)
	for i := 0; i < len(b.routines) && err == nil; i++ {
		err = b.routine(b.routines[i])
	}
	f := &formula{main: main, routines: b.routines, users: 1}
	if err != nil {
		c.drop(f)
		return nil, err
	}
	return f, nil
}

// block compiles an expression. The locals are the parameters of the function
// that it is in, and then the indices around it, the outermost first. After an
// error the block holds what is still to be freed.
func (b *compiler) block(steps []syntax.Step, column int, locals []string) (*block, error) {
	z := &block{code: make(code, 0, len(steps)+1)}
	if err := b.add(z, steps, locals); err != nil {
		return z, err
	}
	z.code = append(z.code, instruction{column: column, operands: 1, function: &workOut})
	z.code.markRough()
	return z, nil
}

// add appends the code of an expression to z.
func (b *compiler) add(z *block, steps []syntax.Step, locals []string) (err error) {
	for i := 0; i < len(steps) && err == nil; i++ {
		step := steps[i]
		in := instruction{column: step.Column, operands: step.Operands}
		switch step.Kind {
		case syntax.Number:
			in.constant, err = b.constant(step, func(s *scope) value { return literal(s, syntax.ReadLiteral(step.Text)) })
		case syntax.Name:
			err = b.name(&in, step, locals)
		case syntax.String:
			err = invalid(step.Column, "only load and save take a name in quotation marks")
		case syntax.Operator:
			in.function = lookUp(step.Text, step.Operands)
		case syntax.Call:
			err = b.call(z, &in, step, locals)
		}
		if z.code = append(z.code, in); err == nil {
			z.code = z.code.joinLogarithms()
		}
	}
	return err
}

func (b *compiler) constant(step syntax.Step, make func(*scope) value) (*value, error) {
	var v value
	if err := num.Run(b.context(firstGuard), func(s *scope) { v = make(s).clone() }); err != nil {
		return nil, &Failure{step.Column, err}
	}
	return &v, nil
}

// name looks for a local, the innermost first, then a variable, then a constant.
func (b *compiler) name(in *instruction, step syntax.Step, locals []string) error {
	for place, name := range slices.Backward(locals) {
		if name == step.Text {
			in.local = place + 1
			return nil
		}
	}
	if in.variable = b.variables[step.Text]; in.variable != nil {
		in.variable.users++
		return nil
	}
	if in.function = lookUp(step.Text, 0); in.function != nil {
		return nil
	}
	return b.unknown(step, locals)
}

// call appends the operands of a call to z, and completes its instruction. The
// user's own function comes before any of the table.
func (b *compiler) call(z *block, in *instruction, step syntax.Step, locals []string) (err error) {
	operands := step.Arguments
	d, row := b.definitions[step.Text], lookUp(step.Text, len(operands))
	switch {
	case d != nil && len(operands) == len(d.Parameters):
		in.routine = b.routineOf(d, step.Column)
	case d != nil, row == nil, len(operands) == 0:
		return b.unknown(step, locals)
	case row.form == loadForm:
		return b.load(in, step)
	case row.form == choiceForm:
		in.function, operands = row, operands[:1]
	case row.form == sumForm, row.form == productForm:
		in.function, operands = row, operands[1:3]
	case row.form != plainForm:
		return invalid(step.Column, "%s has no value; make it a statement of its own", row.usage)
	default:
		in.function = row
	}
	for _, operand := range operands {
		if err := b.add(z, operand, locals); err != nil {
			return err
		}
	}
	switch in.operands = len(operands); in.form() {
	case choiceForm:
		return b.bodies(in, step.Arguments[1:], locals)
	case sumForm, productForm:
		return b.loop(in, step, locals)
	}
	return nil
}

func (b *compiler) bodies(in *instruction, arguments [][]syntax.Step, locals []string) error {
	for _, steps := range arguments {
		body, err := b.block(steps, in.column, locals)
		if in.bodies = append(in.bodies, body); err != nil {
			return err
		}
	}
	return nil
}

func (b *compiler) loop(in *instruction, step syntax.Step, locals []string) error {
	index, ok := syntax.Only(syntax.Name, step.Arguments[0])
	if !ok {
		return invalid(step.Arguments[0][0].Column, "expected a name for the index, as in %s", in.function.usage)
	}
	err := b.bodies(in, step.Arguments[3:], append(slices.Clip(locals), index.Text))
	in.loop = &loop{}
	in.bodies[0].code.each(func(inner instruction) {
		in.loop.indexed = in.loop.indexed || inner.local == len(locals)+1
		if 0 < inner.local && inner.local <= len(locals) && !slices.Contains(in.loop.outer, inner.local) {
			in.loop.outer = append(in.loop.outer, inner.local)
		}
	})
	return err
}

func (b *compiler) load(in *instruction, step syntax.Step) error {
	path, err := fileName(step.Arguments[0])
	if err != nil {
		return err
	}
	in.constant, err = b.constant(step, func(s *scope) value {
		re, im, err := b.Load(path)
		try.Check(err)
		return loaded(s, re, im)
	})
	return err
}

func fileName(argument []syntax.Step) (string, error) {
	name, ok := syntax.Only(syntax.String, argument)
	if !ok {
		return "", invalid(argument[0].Column, "expected a file's name in quotation marks")
	}
	return name.Text, nil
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
