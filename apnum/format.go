package apnum

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Format implements [fmt.Formatter] with the verbs b, o, O, d, x, X, s and v,
// and the flags, width and precision that they have for Go's integers. Package
// fmt collects the text in memory: use [Int.WriteText] for long numbers.
func (x Int) Format(f fmt.State, verb rune) { Rat{num: x}.Format(f, verb) }

// Format is like [Int.Format]. The precision applies to the numerator.
func (x Rat) Format(f fmt.State, verb rune) {
	base, prefix := notation(verb, f.Flag('#'))
	if base == 0 {
		_, _ = io.WriteString(f, badVerb(verb, "not a verb for exact numbers"))
		return
	}
	err := x.engine().run(func(c call) {
		x := c.inRat(x)
		c.requireHeap((x.num.Abs.BitLen() + x.den.BitLen()) / 4)
		var num, den bytes.Buffer
		c.writeInt(&num, x.num.Abs.Signed(), base)
		if !x.den.IsOne() {
			den.WriteString("/" + prefix)
			c.writeInt(&den, x.den.Signed(), base)
		}
		precision, hasPrecision := f.Precision()
		if hasPrecision && precision == 0 && x.num.Abs.IsZero() {
			num.Reset()
		}
		head := signText(f, x.num.Neg) + prefix
		body := strings.Repeat("0", max(precision-num.Len(), 0)) + num.String() + den.String()
		if verb == 'X' {
			body = strings.ToUpper(body)
		}
		nat.Must(io.WriteString(f, pad(f, head, body, f.Flag('0') && !hasPrecision)))
	})
	if err != nil {
		_, _ = io.WriteString(f, badVerb(verb, err.Error()))
	}
}

// notation returns the base of a verb, or 0, and its prefix.
func notation(verb rune, sharp bool) (base int, prefix string) {
	switch verb {
	case 'd', 's', 'v':
		return 10, ""
	case 'O':
		return 8, "0o"
	case 'o':
		base, prefix = 8, "0"
	case 'b':
		base, prefix = 2, "0b"
	case 'x', 'X':
		base, prefix = 16, "0"+string(verb)
	}
	if !sharp {
		prefix = ""
	}
	return base, prefix
}

func signText(f fmt.State, neg bool) string {
	switch {
	case neg:
		return "-"
	case f.Flag('+'):
		return "+"
	case f.Flag(' '):
		return " "
	}
	return ""
}

// pad brings head and body to the width of f. Zeros go between them.
func pad(f fmt.State, head, body string, withZeros bool) string {
	width, _ := f.Width()
	missing := max(width-len(head)-len(body), 0)
	switch {
	case f.Flag('-'):
		return head + body + strings.Repeat(" ", missing)
	case withZeros:
		return head + strings.Repeat("0", missing) + body
	}
	return strings.Repeat(" ", missing) + head + body
}
