package calc

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

// reserved lists the only names that cannot be variables. Every other name of
// the table gives way to the user's, so a new row never breaks a script.
var reserved = []string{"pi", "π", "e", "i"}

// Names lists the names that have a meaning. That of a function ends in "(".
func (c *Calculator) Names() []string {
	names := slices.Concat(c.valueNames(), syntax.Commands)
	for _, name := range c.functionNames() {
		names = append(names, name+"(")
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// HasVariable reports whether the user has assigned to a name.
func (c *Calculator) HasVariable(name string) bool { return c.variables[name] != nil }

// valueNames lists the variables and the constants.
func (c *Calculator) valueNames() []string {
	return append(slices.Sorted(maps.Keys(c.variables)), rowNames(func(f *function) bool { return f.operands == 0 })...)
}

// functionNames lists the user's functions and those of the table.
func (c *Calculator) functionNames() []string {
	return append(slices.Sorted(maps.Keys(c.definitions)), rowNames(func(f *function) bool { return strings.Contains(f.usage, "(") })...)
}

func rowNames(wanted func(*function) bool) (names []string) {
	for _, section := range table {
		for i := range section.functions {
			if f := &section.functions[i]; wanted(f) {
				names = append(names, f.name())
			}
		}
	}
	return names
}

// unknown explains a name that has no meaning as it is used.
func (c *Calculator) unknown(step syntax.Step, locals []string) error {
	name := step.Text
	switch usages := usagesOf(name); {
	case c.definitions[name] != nil:
		return invalid(step.Column, "%s is written %s", name, c.definitions[name].usage())
	case lookUp(name, 0) != nil:
		return invalid(step.Column, "%s is a constant, not a function; write * to multiply", name)
	case len(usages) > 0:
		return invalid(step.Column, "%s is written %s", name, strings.Join(usages, " or "))
	case c.variables[name] != nil || slices.Contains(locals, name):
		return invalid(step.Column, "%s is a variable, not a function; write * to multiply", syntax.Quote(name))
	case step.Kind == syntax.Call:
		return invalid(step.Column, "unknown function %s; %s", syntax.Quote(name), cmp.Or(suggestion(name, c.functionNames()), `"bigspill calc --help" lists them`))
	}
	return invalid(step.Column, "unknown variable %s; %s", syntax.Quote(name), cmp.Or(suggestion(name, slices.Concat(locals, c.valueNames())), "assign to it first"))
}

// suggestion asks after the known name that is nearest to a mistyped one, if any is near.
func suggestion(name string, known []string) (question string) {
	lower := strings.ToLower(name)
	best := 1 + min(len(lower)/3, 2)
	for _, name := range known {
		if distance := levenshtein.ComputeDistance(lower, strings.ToLower(name)); distance < best {
			best, question = distance, fmt.Sprintf("did you mean %s?", name)
		}
	}
	return question
}
