package calc

import (
	"slices"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
	counts "github.com/bigspill/bigspill/cmd/internal/count"
)

// MostDigits is the limit of [Options.Digits].
const MostDigits = 1 << 50

var files = section{"Files and output", []function{
	{`load("file")`, "the number in a text file or a number file", exactly, inForm(1, loadForm)},
	{`save(z, "file")`, "writes z to a file, in the format of its extension", exactly, inForm(2, saveForm)},
	{"full(z)", "prints z, and at the prompt does not shorten it; full alone is full(ans)", exactly, inForm(1, fullForm)},
}}

func (c *Calculator) execute(s syntax.Statement, show func(Result) error) error {
	defer c.sweep()
	switch s = c.spelledOut(s); s.Role {
	case syntax.Assignment:
		return c.assignment(s)
	case syntax.Definition:
		return c.define(s)
	case syntax.Command:
		return c.command(s)
	}
	call, isCall := syntax.Only(syntax.Call, s.Code)
	if row := lookUp(call.Text, len(call.Arguments)); isCall && row != nil && c.definitions[call.Text] == nil {
		switch row.form {
		case saveForm:
			return c.save(call)
		case termsForm:
			return c.printTerms(call, show)
		case fullForm:
			return c.print(call.Arguments[0], s.Column, func(r Result) error {
				r.Full = true
				return show(r)
			})
		}
	}
	return c.print(s.Code, s.Column, show)
}

// spelledOut returns what a name alone is short for, if it is no variable.
func (c *Calculator) spelledOut(s syntax.Statement) syntax.Statement {
	switch name, alone := syntax.Only(syntax.Name, s.Code); {
	case !alone || s.Role != syntax.Expression || c.HasVariable(name.Text):
	case slices.Contains(syntax.Commands, name.Text):
		s.Role, s.Name = syntax.Command, name.Text
	case name.Text == "full" && c.definitions[name.Text] == nil:
		ans := syntax.Step{Kind: syntax.Name, Text: lastResult, Column: s.Column}
		s.Code = []syntax.Step{{Kind: syntax.Call, Text: name.Text, Column: s.Column, Arguments: [][]syntax.Step{{ans}}}}
	}
	return s
}

func (c *Calculator) assignment(s syntax.Statement) error {
	if slices.Contains(reserved, s.Name) {
		return invalid(s.Column, "%s is a constant; give the variable another name", s.Name)
	}
	f, err := c.compile(s.Code, s.Column)
	if err != nil {
		return err
	}
	defer c.drop(f)
	if err := c.refresh(f, c.context(firstGuard)); err != nil {
		return err
	}
	if err := c.assign(s.Name, f); err != nil {
		return err
	}
	c.park(f)
	return nil
}

// print shows the value of an expression, and makes that the last result.
func (c *Calculator) print(steps []syntax.Step, column int, show func(Result) error) error {
	f, err := c.compile(steps, column)
	if err != nil {
		return err
	}
	defer c.drop(f)
	if err := c.settle(f, show); err != nil {
		return err
	}
	return c.assign(lastResult, f)
}

func (c *Calculator) save(call syntax.Step) error {
	path, err := fileName(call.Arguments[1])
	if err != nil {
		return err
	}
	f, err := c.compile(call.Arguments[0], call.Column)
	if err != nil {
		return err
	}
	defer c.drop(f)
	return c.Save(path, func(base int, write func(Result) error) error {
		base, c.Base = c.Base, base
		defer func() { c.Base = base }()
		return c.settle(f, write)
	})
}

// command changes a setting or, without a number, shows it.
func (c *Calculator) command(s syntax.Statement) error {
	n, err := counts.Parse(s.Text)
	switch {
	case s.Name == syntax.Help:
		return c.help(s)
	case s.Text == "":
		return c.Printf("%s %d; base %d\n", map[bool]string{false: "digits", true: "places"}[c.Places], c.Digits, c.Base)
	case s.Name == syntax.Digits && (err != nil || n < 1 || n > MostDigits):
		return invalid(s.Column, "%s digits are not allowed; give 1 to 2^50", syntax.Quote(s.Text))
	case s.Name == syntax.Digits:
		c.Digits, c.Places = int64(n), false
	case err != nil || n < 2 || n > 36:
		return invalid(s.Column, "the base %s is not allowed; give 2 to 36", syntax.Quote(s.Text))
	case c.FixedBase && int(n) != c.Base:
		return invalid(s.Column, "base %d contradicts the name of the output; drop it or change the name", n)
	default:
		c.Base = int(n)
	}
	return nil
}
