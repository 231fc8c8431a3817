// Package syntax turns the calculator's input into postfix code.
//
//	line      = statement { ";" statement }
//	statement = [ [ name "=" ] shift ]
//	shift     = sum { ( "<<" | ">>" ) sum }
//	sum       = term { ( "+" | "-" ) term }
//	term      = signed { ( "*" | "/" | "%" ) signed }
//	signed    = ( "+" | "-" ) signed | factorial [ "^" signed ]
//	factorial = operand { "!" | "!!" }
//	operand   = number | name | "(" shift ")" | name "(" [ shift { "," shift } ] ")"
//	          | "prod" "(" name "," shift "," shift "," shift ")" | "load" "(" string ")"
//
// Postfix code has no depth, so a long sum needs no recursion to evaluate.
package syntax

import "fmt"

// The limits on input, which keep its code within a few MiB.
const (
	MaxLine    = 1 << 20 // bytes
	MaxTokens  = 20_000  // in a line
	MaxName    = 255     // bytes
	MaxNesting = 500     // brackets, calls, signs and exponents inside one another
)

// A Statement is an expression, and the variable that takes its value, if any.
type Statement struct {
	Target string
	Column int
	Code   []Step
}

// A Step pops its operands from a stack and pushes one value.
type Step struct {
	Kind   Kind
	Text   string
	Column int // counted in characters, from 1
	Args   int
	Body   []Step
}

// A Kind says what a step does.
type Kind uint8

// The kinds of step.
const (
	Number  Kind = iota // pushes the literal Text
	Name                // pushes the variable or constant Text
	Load                // pushes the number in the file Text
	Call                // applies the function or operator Text to Args operands
	Product             // multiplies the values of Body as the index Text runs between two operands
)

// An Error is a fault at one place in a line.
type Error struct {
	Column int
	Err    error
}

func (e *Error) Error() string { return fmt.Sprintf("column %d: %v", e.Column, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

func errorf(column int, format string, args ...any) error {
	return &Error{column, fmt.Errorf(format, args...)}
}

// Quote returns a piece of the input for a message, cut short if it is long.
func Quote(text string) string {
	const most = 40
	if len(text) > most {
		return fmt.Sprintf("%.*q…", most, text)
	}
	return fmt.Sprintf("%q", text)
}
