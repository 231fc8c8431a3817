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
	ctx    *num.Context
	locals []value // the parameters of the function in progress, then the indices of its loops
	calls  int     // of the user's functions, in progress
	load   int     // the steps that the blocks in progress count as
}

const (
	blockLoad = 8       // steps: the Go stack of one block, which doubles as it grows
	mostLoad  = 1 << 20 // whatever Ramsize allows, as Go limits a stack too
)

// run returns the value of a block, and replaces each part of it that is exact
// by a constant. A doubt is a value, so that the other parts still get their turn.
//
// Recursion enters a block that is running. Its code is whole then, but for a
// stretch of blanks, and only the outermost run may change it.
func (p *pass) run(b *block) (value, error) {
	c, outermost, load := b.code, !b.running, p.load
	var stack []value
	var starts []int // where the code of each value on the stack begins
	b.running = true
	defer func() {
		if p.load = load; outermost {
			b.code, b.running = slices.DeleteFunc(c, instruction.isBlank), false
		}
		releaseAll(stack)
	}()
	end := 0 // of the code that has run and is kept; from there to the next instruction all is blank
	for i := range c {
		in := &c[i]
		if outermost {
			c[i], c[end], in = c[end], c[i], &c[end]
		} else if in.isBlank() {
			continue
		}
		base := len(stack) - in.operands
		p.load = load + blockLoad + len(stack)
		v, err := p.execute(in, stack[base:])
		if err != nil {
			return value{}, err
		}
		releaseAll(stack[base:])
		stack, starts = append(stack[:base], v), append(starts, end)[:base+1]
		if outermost && v.isExact() && !v.varies && in.constant == nil {
			constant, err := p.keep(v)
			if err != nil {
				return value{}, err
			}
			column := in.column
			p.erase(c[starts[base] : end+1])
			end = starts[base]
			c[end] = instruction{column: column, constant: &constant}
		}
		end++
	}
	return p.keep(stack[0])
}

// keep clones a value that may outlast the statement. If that has been cancelled,
// the clone may be a failure, which must not take the place of a variable.
func (p *pass) keep(v value) (value, error) {
	v = v.clone()
	if err := p.eng.Context().Err(); err != nil {
		v.release()
		return value{}, err
	}
	return v, nil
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
		return in.constant.in(p.eng), nil
	case in.variable != nil:
		return p.valueOf(in.variable)
	case in.local != 0:
		return p.locals[in.local-1].clone(), nil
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
		case in.routine != nil:
			v = p.call(s, in, operands)
		case slices.ContainsFunc(operands, value.isSymbolic):
			v = symbolically(s, in.function, operands)
		case in.loop != nil:
			v = p.repeat(s, in, operands).clone()
		case in.form() == choiceForm:
			v = p.choose(s, in, operands[0])
		default:
			v = in.apply(s, operands).clone()
		}
	})
	return in.explain(v, err)
}

// apply calls the instruction's function.
func (in *instruction) apply(s *num.Scope, operands []value) value {
	if in.function.shortcut != nil {
		if v, ok := in.function.shortcut(s, operands); ok {
			return v
		}
	}
	f, numbers := in.function, numbersOf(s, in, operands)
	if !s.Engine.InJob() || f.isLinear(s, numbers) {
		return f.apply(s, numbers)
	}
	return resume(s, f.usage, numbers, func() value { return f.apply(s, numbers) })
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
	if in.routine != nil {
		err = routineError{in.routine.Name, err}
	} else if name := in.function.name(); name != "" && unicode.IsLetter(rune(name[0])) {
		err = fmt.Errorf("in %s, %w", name, err)
	}
	if _, ok := errors.AsType[*num.Doubt](err); ok {
		return value{doubt: err}, nil
	}
	return value{}, &Failure{in.column, err}
}
