package calc

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

const (
	longDigits = 2000 // the least that are shortened: more than fill a small screen
	endDigits  = 25
)

// WriteShort is [Result.Write] with each run of thousands of digits cut to its
// ends and its length. It reports whether it cut any.
func (r Result) WriteShort(w io.Writer) (cut bool, err error) {
	err = r.write(w, func(s *scope, p part) {
		if p.form != exactForm {
			cut = shortenFloat(w, p, r.layout) || cut
			return
		}
		denominator := num.Own(s, p.exact.Denom())
		cut = shortenInt(s, w, num.Own(s, p.exact.Num()), r.layout.Base) || cut
		if !try.Must(p.exact.IsInt()) {
			try.Must(io.WriteString(w, "/"))
			cut = shortenInt(s, w, denominator, r.layout.Base) || cut
		}
	})
	return cut, err
}

func writeEnds(w io.Writer, head, tail string, digits int64) {
	try.Must(fmt.Fprintf(w, "%s…%s (%s digits)", head, tail, humanize.Comma(digits)))
}

// shortenInt finds the ends without the digits between them.
func shortenInt(s *scope, w io.Writer, n apnum.Int, base int) (cut bool) {
	digits := try.Must(n.DigitCount(base))
	if digits < longDigits {
		try.Check(n.WriteText(w, base))
		return false
	}
	const guard = 256
	size, radix := num.Own(s, n.Abs()), s.Engine.Int(int64(base))
	p := apnum.DigitsIn(endDigits, base) + guard
	head := num.Own(s, size.Ball()).Quo(radix.Ball().PowInt(digits-endDigits, p), p).Floor()
	if errors.Is(head.Err(), apnum.ErrUncertain) { // a long run of zeros or nines comes next
		head = size.Quo(num.Own(s, radix.Pow(uint64(digits-endDigits))))
	}
	sign := strings.Repeat("-", max(-try.Must(n.Sign()), 0))
	unit := radix.Pow(endDigits)
	tail := try.Must(size.Rem(unit).Add(unit).Text(base))[1:] // with its leading zeros
	writeEnds(w, sign+try.Must(head.Text(base)), tail, digits)
	return true
}

func shortenFloat(w io.Writer, p part, l apnum.Layout) (cut bool) {
	if l.Digits < longDigits {
		p.write(w, l)
		return false
	}
	var text ends
	p.write(&text, l)
	writeEnds(w, string(text.head), string(text.tail), l.Digits)
	return true
}

// ends keeps the start of a text, and enough of its end for an exponent too.
type ends struct{ head, tail []byte }

func (e *ends) Write(p []byte) (int, error) {
	const headBytes, tailBytes = endDigits + 1, endDigits + 5
	e.head = append(e.head, p[:min(len(p), headBytes-len(e.head))]...)
	e.tail = append(e.tail, p[max(len(p)-tailBytes, 0):]...)
	e.tail = e.tail[max(len(e.tail)-tailBytes, 0):]
	return len(p), nil
}
