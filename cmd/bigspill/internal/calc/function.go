package calc

import (
	"strings"
	"unicode"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// A function is a row of the table: an operator, a constant or a function.
type function struct {
	usage string // which gives its name too
	about string
	need  need
	action
}

// A need says whether a function's operands must be exact where they can be.
type need uint8

const (
	exactly  need = iota // its result is a count or an integer
	likewise             // as much as its result must be
	roughly              // its result is inexact anyway
)

func (n need) isRough(resultIsRough bool) bool { return n == roughly || n == likewise && resultIsRough }

// An action is how a function is evaluated.
type action struct {
	operands int
	variadic bool // it takes more operands too
	apply    func(*num.Scope, []num.Number) value
	shortcut func(*num.Scope, []value) (value, bool) // if set, it gets the first try, with powers not worked out
	onTerms  termRule                                // nil unless it can make a term of terms
	form     form                                    // a special one has no apply
}

// A form says how a call's arguments are taken. Most functions take their values.
type form uint8

const (
	plainForm form = iota
	choiceForm
	sumForm
	productForm
	loadForm
	saveForm
	fullForm
	termsForm
)

func inForm(arguments int, f form) action { return action{operands: arguments, form: f} }

// workOut ends every expression, so that no power is left waiting.
var workOut = function{
	need:   likewise,
	action: unary(same).on(sameTerm),
}

func same(_ *num.Scope, z num.Number) num.Number { return z }

// name returns the name in the usage, or the operator between its letters.
func (f *function) name() string {
	if name, _, isCall := strings.Cut(f.usage, "("); isCall || f.operands == 0 {
		return name
	}
	return strings.TrimFunc(f.usage, func(r rune) bool { return r == ' ' || unicode.IsLetter(r) })
}

// byName holds the rows of the table that have each name.
var byName = func() map[string][]*function {
	rows := map[string][]*function{}
	for _, section := range table {
		for i := range section.functions {
			f := &section.functions[i]
			rows[f.name()] = append(rows[f.name()], f)
		}
	}
	for alias, name := range aliases {
		rows[alias] = rows[name]
	}
	return rows
}()

// lookUp returns the function of a name that takes so many operands, or nil.
func lookUp(name string, operands int) *function {
	for _, f := range byName[name] {
		if f.operands == operands || f.variadic && operands > f.operands {
			return f
		}
	}
	return nil
}

func usagesOf(name string) (usages []string) {
	for _, f := range byName[name] {
		usages = append(usages, f.usage)
	}
	return usages
}

// The rest of this file adapts functions of each shape to an action.

func numeric(operands int, f func(*num.Scope, []num.Number) num.Number) action {
	return action{operands: operands, apply: func(s *num.Scope, z []num.Number) value { return value{number: f(s, z)} }}
}

func constant(f func(*num.Scope) num.Number) action {
	return numeric(0, func(s *num.Scope, _ []num.Number) num.Number { return f(s) })
}

func unary(f func(*num.Scope, num.Number) num.Number) action {
	return numeric(1, func(s *num.Scope, z []num.Number) num.Number { return f(s, z[0]) })
}

func binary(f func(s *num.Scope, z, w num.Number) num.Number) action {
	return numeric(2, func(s *num.Scope, z []num.Number) num.Number { return f(s, z[0], z[1]) })
}

func realUnary(f func(*num.Scope, num.Real) num.Real) action {
	return unary(func(s *num.Scope, z num.Number) num.Number { return num.Of(f(s, s.Real(z))) })
}

func realBinary(f func(s *num.Scope, x, y num.Real) num.Real) action {
	return binary(func(s *num.Scope, z, w num.Number) num.Number { return num.Of(f(s, s.Real(z), s.Real(w))) })
}

// folded extends a binary action to any number of operands.
func (a action) folded() action {
	folded := numeric(2, func(s *num.Scope, z []num.Number) num.Number {
		result := z[0]
		for _, w := range z[1:] {
			result = a.apply(s, []num.Number{result, w}).number
		}
		return result
	})
	folded.variadic = true
	return folded
}

// on adds the rule for the terms of a sum or a product.
func (a action) on(rule termRule) action {
	a.onTerms = rule
	return a
}
