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
	behind        string // the text from the end of the token before that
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
	p.behind = p.rest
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

const operandWanted = `a number, a name or "("`

func (p *parser) unexpected(wanted string) {
	if p.ahead.symbol == "=" && wanted != operandWanted {
		p.fail(errorf(p.ahead.column, "write == to compare; = follows only the name that a statement sets"))
	}
	found := Quote(p.ahead.text)
	if p.ahead.kind == endToken {
		found = "the end of the line"
	}
	p.fail(errorf(p.ahead.column, "expected %s, found %s", wanted, found))
}

func (p *parser) emit(step Step) { p.code = append(p.code, step) }

func (p *parser) emitOperator(t token, operands int) {
	p.emit(Step{Kind: Operator, Text: t.symbol, Column: t.column, Operands: operands})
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

var comparisons = []string{"==", "!=", "<", "<=", ">", ">="}

func (p *parser) expression() {
	if p.chain(0); !slices.Contains(comparisons, p.ahead.symbol) {
		return
	}
	operator := p.advance()
	p.chain(0)
	p.emitOperator(operator, 2)
	if slices.Contains(comparisons, p.ahead.symbol) {
		p.fail(errorf(p.ahead.column, "comparisons do not chain; write (a < b) * (b < c) for both"))
	}
}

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
		p.unexpected(operandWanted)
	}
}

// call parses what follows a name and its opening bracket.
func (p *parser) call(name token) {
	step := Step{Kind: Call, Text: name.text, Column: name.column}
	for more := p.ahead.symbol != ")"; more; more = p.accept(",") {
		step.Arguments = append(step.Arguments, p.argument())
	}
	p.expect(")")
	p.emit(step)
}

func (p *parser) argument() []Step {
	if p.ahead.kind != stringToken {
		return p.apart()
	}
	t := p.advance()
	return []Step{{Kind: String, Text: t.text[1 : len(t.text)-1], Column: t.column}}
}
