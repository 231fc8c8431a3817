package calc

import (
	"errors"
	"fmt"
	"slices"
	"unicode"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// A pass is one evaluation, at one precision.
type pass struct {
	*Calculator
	ctx     *num.Context
	indices []value // of the products in progress, the outermost first
}

// run returns the value of the code, and replaces each part of it that is exact
// by a constant. A doubt is a value, so that the other parts still get their turn.
func (p *pass) run(program *code) (value, error) {
	c := *program
	var stack []value
	var starts []int // where the code of each value on the stack begins
	defer func() {
		*program = slices.DeleteFunc(c, instruction.isBlank)
		releaseAll(stack)
	}()
	end := 0 // of the code that has run and is kept; from there to the next instruction all is blank
	for i := range c {
		in := &c[end]
		c[i], *in = *in, c[i]
		base := len(stack) - in.operands
		v, err := p.execute(in, stack[base:])
		if err != nil {
			return value{}, err
		}
		releaseAll(stack[base:])
		stack, starts = append(stack[:base], v), append(starts, end)[:base+1]
		if v.isExact() && !v.varies && in.constant == nil {
			constant, column := v.clone(), in.column
			p.erase(c[starts[base] : end+1])
			end = starts[base]
			c[end] = instruction{column: column, constant: &constant}
		}
		end++
	}
	return stack[0].clone(), nil
}

func releaseAll(values []value) {
	for _, v := range values {
		v.release()
	}
}

// execute returns a value that the caller owns.
func (p *pass) execute(in *instruction, operands []value) (value, error) {
	switch {
	case in.constant != nil:
		return in.constant.clone(), nil
	case in.variable != nil:
		return in.variable.value.clone(), nil
	case in.index != 0:
		return p.indices[in.index-1].clone(), nil
	}
	v, err := p.operate(in, operands)
	if err != nil {
		return value{}, err
	}
	for _, x := range operands {
		v.varies = v.varies || x.varies
		v.rounded = v.rounded || x.rounded && in.function != nil && in.function.need != exactly
	}
	return v, nil
}

func (p *pass) operate(in *instruction, operands []value) (v value, err error) {
	if i := slices.IndexFunc(operands, func(x value) bool { return x.doubt != nil }); i >= 0 {
		return value{doubt: operands[i].doubt}, nil
	}
	err = num.Run(p.ctx, func(s *num.Scope) {
		switch {
		case slices.ContainsFunc(operands, func(x value) bool { return x.symbolic != nil }):
			v = symbolically(s, in.function, operands)
		case in.function == nil:
			v = p.product(s, in, operands).clone()
		default:
			v = in.call(s, operands).clone()
		}
	})
	return in.explain(v, err)
}

// call applies the instruction's function.
func (in *instruction) call(s *num.Scope, operands []value) value {
	if in.function.shortcut != nil {
		if v, ok := in.function.shortcut(s, operands); ok {
			return v
		}
	}
	return in.function.apply(s, numbersOf(s, in, operands))
}

// numbersOf works out the powers among the operands of a function.
func numbersOf(s *num.Scope, in *instruction, operands []value) []num.Number {
	inexact := slices.ContainsFunc(operands, func(x value) bool { return !x.isExact() })
	numbers := make([]num.Number, len(operands))
	for i, x := range operands {
		numbers[i] = x.workedOut(s, in.function.need.isRough(in.rough || inexact))
	}
	return numbers
}

// explain says where an error arose, and makes a value of a doubt.
func (in *instruction) explain(v value, err error) (value, error) {
	if _, placed := errors.AsType[*Failure](err); err == nil || placed {
		return v, err
	}
	name := "prod"
	if in.function != nil {
		name = in.function.name()
	}
	if name != "" && unicode.IsLetter(rune(name[0])) {
		err = fmt.Errorf("in %s, %w", name, err)
	}
	if _, ok := errors.AsType[*num.Doubt](err); ok {
		return value{doubt: err}, nil
	}
	return value{}, &Failure{in.column, err}
}
