package apnum

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// Scan implements [fmt.Scanner] with the verbs b, o, d, x, X, s and v. As for Go's
// integers, the last two take underscores and the prefixes 0b, 0o, 0 and 0x. The
// number belongs to the engine of *x, if it has one. For a database, see [Column].
func (x *Int) Scan(state fmt.ScanState, verb rune) error {
	base, _ := notation(verb, false)
	if base == 0 {
		return fmt.Errorf("%w: %%%c is not a verb for integers", ErrSyntax, verb)
	}
	t := newToken(state)
	t.accept("+-")
	separators := ""
	if verb == 's' || verb == 'v' {
		separators, base = "_", t.prefix()
	}
	t.acceptRun(digitsOf(base) + separators)
	return t.finish(func(r io.Reader) error { return assign(x, x.engine().ReadInt(r, base)) })
}

// Scan implements [fmt.Scanner] with the verbs e, E, f, F, g, G, s and v, for
// decimal numbers and fractions, such as -1.5e3 and 22/7.
func (x *Rat) Scan(state fmt.ScanState, verb rune) error {
	return scanReal(state, verb, true, func(r io.Reader) error { return assign(x, x.engine().ReadRat(r, 10)) })
}

// Scan is as for [Rat], without fractions. The number gets the precision of *x,
// or is read [AsWritten] if that is exact.
func (x *Float) Scan(state fmt.ScanState, verb rune) error {
	p := x.precision()
	if p == Exact {
		p = AsWritten
	}
	return scanReal(state, verb, false, func(r io.Reader) error { return assign(x, x.engine().ReadFloat(r, 10, p)) })
}

func scanReal(state fmt.ScanState, verb rune, fraction bool, read func(io.Reader) error) error {
	if !strings.ContainsRune("eEfFgGsv", verb) {
		return fmt.Errorf("%w: %%%c is not a verb for real numbers", ErrSyntax, verb)
	}
	t, digits := newToken(state), digitsOf(10)
	t.accept("+-")
	t.acceptRun(digits + "_.")
	if t.accept("eE") {
		t.accept("+-")
		t.acceptRun(digits)
	} else if fraction && t.accept("/") {
		t.acceptRun(digits + "_")
	}
	if strings.TrimLeft(t.text.String(), "+-") == "0" && t.accept("xXbBoO") { // which must not pass for 0
		return fmt.Errorf("%w: %q does not start a decimal number", ErrSyntax, t.text.String())
	}
	return t.finish(read)
}

func digitsOf(base int) string { return "0123456789abcdefABCDEF"[:base+base/16*6] }

// A token collects the characters of a number from package fmt.
type token struct {
	state fmt.ScanState
	text  strings.Builder
	err   error
}

func newToken(state fmt.ScanState) *token {
	state.SkipSpace()
	return &token{state: state}
}

// skip passes over the next character and returns it, if it is one of these.
func (t *token) skip(characters string) (c rune, ok bool) {
	if t.err == nil {
		c, _, t.err = t.state.ReadRune()
	}
	if ok = t.err == nil && strings.ContainsRune(characters, c); !ok && t.err == nil {
		t.err = t.state.UnreadRune()
	}
	return c, ok
}

func (t *token) accept(characters string) bool {
	c, ok := t.skip(characters)
	if ok {
		t.text.WriteRune(c)
	}
	return ok
}

func (t *token) acceptRun(characters string) {
	for more := true; more; {
		more = t.accept(characters)
	}
}

// prefix passes over the prefix of an integer, and returns its base.
func (t *token) prefix() int {
	if _, zero := t.skip("0"); !zero {
		return 10
	}
	letter, ok := t.skip("bBoOxX")
	if !ok {
		t.text.WriteByte('0')
		return 8
	}
	t.skip("_")
	base, _ := notation(unicode.ToLower(letter), false)
	return base
}

func (t *token) finish(read func(io.Reader) error) error {
	if t.err != nil && (t.text.Len() == 0 || !errors.Is(t.err, io.EOF)) {
		return t.err
	}
	return read(strings.NewReader(t.text.String()))
}
