package calc

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

const legend = "z and w are any numbers, x and y real ones, q a fraction, and other letters integers"

// A topic is a line of the help for something that is not in the table.
type topic struct{ name, usage, about string }

var statements = []topic{
	{"=", "x = z", "sets a variable"},
	{"=", "f(x, y) = z", "defines a function"},
	{lastResult, lastResult, "the last result that was printed"},
	{syntax.Digits, "digits N", "prints inexact results with N significant digits from here on"},
	{syntax.Base, "base N", "prints results in base N from here on; input stays decimal"},
	{syntax.Help, "help NAME", "describes a function, an operator or a command"},
	{"quit", "quit", "leaves the prompt, as Ctrl-D does; Ctrl-C only stops a computation"},
}

func helpLine(usage, about string) string { return fmt.Sprintf("  %-21s %s\n", usage, about) }

// Help lists the operators, constants, functions and statements.
func Help() string {
	var text strings.Builder
	text.WriteString("Below, " + legend + ".\n")
	for _, section := range table {
		fmt.Fprintf(&text, "\n%s:\n", section.title)
		for _, f := range section.functions {
			text.WriteString(helpLine(f.usage, f.description()))
		}
	}
	text.WriteString("\nStatements:\n")
	for _, t := range statements {
		text.WriteString(helpLine(t.usage, t.about))
	}
	return text.String()
}

// help prints every meaning of a name, the user's own first.
func (c *Calculator) help(s syntax.Statement) error {
	if s.Text == "" {
		return c.Printf("%s", Help())
	}
	var text strings.Builder
	name, _, _ := strings.Cut(s.Text, "(")
	if d := c.definitions[name]; d != nil {
		fmt.Fprintf(&text, "  %s\n", d.Text)
	}
	if name != lastResult && c.HasVariable(name) {
		text.WriteString(helpLine(name, "a variable of yours"))
	}
	for _, t := range statements {
		if t.name == name {
			text.WriteString(helpLine(t.usage, t.about))
		}
	}
	rows := byName[syntax.UsualSpelling(name)]
	for _, f := range rows {
		text.WriteString(helpLine(f.usage, f.description()))
	}
	if len(rows) > 0 && rows[0].operands > 0 {
		text.WriteString("Here " + legend + ".\n")
	}
	if text.Len() == 0 {
		remedy := cmp.Or(suggestion(name, slices.Concat(c.functionNames(), c.valueNames())), "help alone lists all that there is")
		return invalid(s.Column, "nothing is called %s; %s", syntax.Quote(name), remedy)
	}
	return c.Printf("%s", &text)
}

// description adds its other names to what a function is about.
func (f *function) description() string {
	for _, alias := range slices.Sorted(maps.Keys(aliases)) {
		if byName[alias][0] == f {
			return f.about + "; also called " + alias
		}
	}
	return f.about
}
