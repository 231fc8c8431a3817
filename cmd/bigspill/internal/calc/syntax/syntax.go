// Package syntax turns the calculator's input into postfix code.
//
//	line       = statement { ";" statement }
//	statement  = [ [ name [ "(" [ name { "," name } ] ")" ] "=" ] comparison ] | command text
//	command    = "digits" | "base" | "help"
//	comparison = shift [ ( "==" | "!=" | "<" | "<=" | ">" | ">=" ) shift ]
//	shift      = sum { ( "<<" | ">>" ) sum }
//	sum        = term { ( "+" | "-" ) term }
//	term       = signed { ( "*" | "/" | "%" ) signed }
//	signed     = ( "+" | "-" ) signed | factorial [ "^" signed ]
//	factorial  = operand { "!" | "!!" }
//	operand    = number | name | "(" comparison ")" | name "(" [ argument { "," argument } ] ")"
//	argument   = comparison | string
//
// No name is reserved. A command is one only where it could be no expression, and
// what a call means is for the calculator to say.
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

// A Statement is what stands between two semicolons.
type Statement struct {
	Role       Role
	Column     int
	Name       string   // of the variable, the function or the command
	Parameters []string // of a definition
	Text       string   // all of a definition, or what follows a command
	Code       []Step
}

// A Role says what a statement does.
type Role uint8

// The roles of a statement.
const (
	Expression Role = iota
	Assignment
	Definition
	Command
)

// The commands.
const (
	Digits = "digits"
	Base   = "base"
	Help   = "help"
)

// Commands lists them.
var Commands = []string{Digits, Base, Help}

// A Step pops its operands from a stack and pushes one value.
type Step struct {
	Kind      Kind
	Text      string
	Column    int      // counted in characters, from 1
	Operands  int      // of an operator
	Arguments [][]Step // of a call
}

// A Kind says what a step does.
type Kind uint8

// The kinds of step.
const (
	Number   Kind = iota // pushes the literal Text
	Name                 // pushes the variable or constant Text
	String               // is the whole of an argument: Text was in quotation marks
	Operator             // applies the operator Text to its operands
	Call                 // pushes the value of the function Text for its arguments
)

// Only returns the step that code consists of, if it is of the given kind.
func Only(kind Kind, code []Step) (_ Step, ok bool) {
	if len(code) != 1 || code[0].Kind != kind {
		return Step{}, false
	}
	return code[0], true
}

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
