package syntax

import (
	"slices"
	"strings"
)

func (p *parser) statement() Statement {
	first, afterFirst := p.ahead, p.rest
	s := Statement{Column: first.column}
	if p.atCommand() {
		s.Role, s.Name, s.Text = Command, first.text, strings.TrimFunc(p.skipTo(";#\r\n"), isBlank)
		p.advance()
		return s
	}
	s.Code = p.apart()
	if first.kind == nameToken && len(s.Code) == 1 && p.accept("=") {
		target := s.Code[0]
		s.Role, s.Name = Assignment, target.Text
		if target.Kind == Call {
			s.Role, s.Parameters = Definition, p.parameters(target)
		}
		if s.Code = p.apart(); s.Role == Definition && p.err == nil {
			s.Text = first.text + afterFirst[:len(afterFirst)-len(p.behind)]
		}
	}
	switch {
	case p.ahead.symbol == ",":
		p.fail(errorf(p.ahead.column, `a comma only parts a function's arguments; write 1234 or 1_234 for a whole number, and 1.234 for a decimal`))
	case p.ahead.symbol == ")":
		p.fail(errorf(p.ahead.column, "this bracket closes nothing"))
	case !p.ahead.endsStatement():
		p.unexpected("an operator")
	}
	return s
}

func (t token) endsStatement() bool { return t.kind == endToken || t.symbol == ";" }

// atCommand reports whether a command's name comes next, and then what could not
// follow a variable: an operand, or for help, a space and an operator alone.
func (p *parser) atCommand() bool {
	if !slices.Contains(Commands, p.ahead.text) {
		return false
	}
	peek := p.scanner
	second, _ := peek.next()
	if second.kind != symbolToken {
		return second.kind != endToken
	}
	third, err := peek.next()
	return p.ahead.text == Help && strings.HasPrefix(p.rest, " ") && !second.endsStatement() && third.endsStatement() && err == nil
}

// parameters returns the names in the head of a definition.
func (p *parser) parameters(head Step) (names []string) {
	for _, argument := range head.Arguments {
		switch name, ok := Only(Name, argument); {
		case !ok:
			p.fail(errorf(argument[0].Column, "a parameter must be a name; use if for a special case"))
		case slices.Contains(names, name.Text):
			p.fail(errorf(name.Column, "%s is a parameter already", Quote(name.Text)))
		default:
			names = append(names, name.Text)
		}
	}
	return names
}
