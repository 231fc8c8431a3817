package command

import (
	"fmt"
	"io"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
)

// table is "bern A..B".
func (r *bernRun) table(a, b string) error {
	first, err := parseIndex("A", a)
	if err != nil {
		return err
	}
	last, err := parseIndex("B", b)
	switch {
	case err != nil:
		return err
	case last < first:
		return usagef("the range %d..%d is empty; put the lesser index first", first, last)
	case r.dryRun:
		return usagef("--dry-run estimates one number; give K rather than a range")
	}
	out, err := r.createTextOutput(r.path, "a table")
	if err != nil {
		return err
	}
	defer out.discard()
	rows := r.exactRows
	if r.given("mod") || r.given("digits") {
		rows = r.glimpseRows
	}
	return out.write(func(w io.Writer) error { return rows(w, first, last) })
}

func (r *bernRun) exactRows(w io.Writer, first, last int64) error {
	return bern.Range(r.eng, first, last, func(k int64, b apnum.Rat) error {
		defer b.Release()
		return writeRow(w, k, func(w io.Writer) error { return r.signed(k, b).WriteText(w, 10) })
	}, r.options()...)
}

func (r *bernRun) glimpseRows(w io.Writer, first, last int64) error {
	for i := range uint64(last-first) + 1 {
		r.meter.Update("range", float64(i)/(float64(last-first)+1))
		k := first + int64(i)
		value, err := r.glimpseOf(k)
		if err != nil {
			return err
		}
		if err := writeRow(w, k, value); err != nil {
			return err
		}
	}
	return nil
}

func writeRow(w io.Writer, k int64, value func(io.Writer) error) error {
	if _, err := fmt.Fprintf(w, "%d\t", k); err != nil {
		return err
	}
	return endLine(w, value)
}
