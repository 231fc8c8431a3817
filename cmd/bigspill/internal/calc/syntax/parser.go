package syntax

import "slices"

// Parse returns the statements of a line. Its error is an [*Error].
func Parse(line string) ([]Statement, error) {
	if len(line) > MaxLine {
		return nil, errorf(1, `the line is longer than %d MiB; put a long number in a file, and write load("file")`, MaxLine>>20)
	}
	p := parser{scanner: scanner{line, 1}}
	var statements []Statement
	for p.advance(); p.ahead.kind != endToken; {
		if !p.accept(";") {
			statements = append(statements, p.statement())
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return statements, nil
}

// A parser descends the grammar. After its first error it sees only the end of
// the line, so every rule returns without a check of its own.
type parser struct {
	scanner
	ahead         token
	code          []Step
	tokens, depth int
	err           error
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest, p.ahead = "", token{}
}

// advance returns the token ahead, and moves past it.
func (p *parser) advance() token {
	t := p.ahead
	var err error
	if p.ahead, err = p.next(); err != nil {
		p.fail(err)
	}
	if p.tokens++; p.tokens > MaxTokens && p.ahead.kind != endToken {
		p.fail(errorf(p.ahead.column, "the line has more than %d tokens; split it with variables", MaxTokens))
	}
	return t
}

func (p *parser) accept(symbol string) bool {
	found := p.ahead.symbol == symbol
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected(Quote(symbol))
	}
}

func (p *parser) expectKind(kind tokenKind, wanted string) token {
	if p.ahead.kind != kind {
		p.unexpected(wanted)
	}
	return p.advance()
}

func (p *parser) unexpected(wanted string) {
	found := Quote(p.ahead.text)
	if p.ahead.kind == endToken {
		found = "the end of the line"
	}
	p.fail(errorf(p.ahead.column, "expected %s, found %s", wanted, found))
}

func (p *parser) emit(step Step) { p.code = append(p.code, step) }

func (p *parser) emitOperator(t token, args int) {
	p.emit(Step{Kind: Call, Text: t.symbol, Column: t.column, Args: args})
}

func (p *parser) statement() Statement {
	s := Statement{Column: p.ahead.column}
	peek := p.scanner
	if second, _ := peek.next(); p.ahead.kind == nameToken && second.symbol == "=" {
		s.Target = p.advance().text
		p.advance()
	}
	s.Code = p.apart()
	switch {
	case p.ahead.symbol == ",":
		p.fail(errorf(p.ahead.column, `a comma only parts a function's arguments; write 1234 or 1_234 for a whole number, and 1.234 for a decimal`))
	case p.ahead.symbol == ")":
		p.fail(errorf(p.ahead.column, "this bracket closes nothing"))
	case p.ahead.kind != endToken && p.ahead.symbol != ";":
		p.unexpected("an operator")
	}
	return s
}

// apart parses an expression into code of its own.
func (p *parser) apart() []Step {
	outer := p.code
	p.code = nil
	p.expression()
	code := p.code
	p.code = outer
	return code
}

// levels lists the operators that group to the left, the loosest first.
var levels = [][]string{{"<<", ">>"}, {"+", "-"}, {"*", "/", "%"}}

func (p *parser) expression() { p.chain(0) }

func (p *parser) chain(level int) {
	if level == len(levels) {
		p.signed()
		return
	}
	for p.chain(level + 1); slices.Contains(levels[level], p.ahead.symbol); {
		operator := p.advance()
		p.chain(level + 1)
		p.emitOperator(operator, 2)
	}
}

// signed is on every cycle of the grammar, so it counts the nesting.
func (p *parser) signed() {
	if p.depth > MaxNesting {
		p.fail(errorf(p.ahead.column, "the expression is nested more than %d deep; split it with variables", MaxNesting))
		return
	}
	p.depth++
	switch {
	case p.accept("+"):
		p.signed()
	case p.ahead.symbol == "-":
		minus := p.advance()
		p.signed()
		p.emitOperator(minus, 1)
	default:
		p.power()
	}
	p.depth--
}

func (p *parser) power() {
	for p.operand(); p.ahead.symbol == "!" || p.ahead.symbol == "!!"; {
		p.emitOperator(p.advance(), 1)
	}
	if p.ahead.symbol == "^" {
		caret := p.advance()
		p.signed()
		p.emitOperator(caret, 2)
	}
}

func (p *parser) operand() {
	switch t := p.ahead; {
	case t.kind == numberToken:
		p.emit(Step{Kind: Number, Text: p.advance().text, Column: t.column})
	case t.kind == nameToken:
		if p.advance(); p.accept("(") {
			p.call(t)
		} else {
			p.emit(Step{Kind: Name, Text: t.text, Column: t.column})
		}
	case p.accept("("):
		p.expression()
		p.expect(")")
	default:
		p.unexpected(`a number, a name or "("`)
	}
}

// call parses what follows a name and its opening bracket.
func (p *parser) call(name token) {
	step := Step{Kind: Call, Text: name.text, Column: name.column}
	switch name.text {
	case "load":
		if quoted := p.expectKind(stringToken, "a file's name in quotation marks"); quoted.kind == stringToken {
			step.Kind, step.Text = Load, quoted.text[1:len(quoted.text)-1]
		}
	case "prod":
		step.Kind, step.Args, step.Text = Product, 2, p.expectKind(nameToken, "a name for the index").text
		for range step.Args {
			p.expect(",")
			p.expression()
		}
		p.expect(",")
		step.Body = p.apart()
	default:
		for more := p.ahead.symbol != ")"; more; more = p.accept(",") {
			p.expression()
			step.Args++
		}
	}
	p.expect(")")
	p.emit(step)
}
