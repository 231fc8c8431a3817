package command

import (
	"fmt"
	"io"
	"strconv"

	"github.com/bigspill/bigspill/bern"
)

// table is "bern A..B".
func (r *bernRun) table(a, b string) error {
	first, err := r.parseRow("A", a)
	if err != nil {
		return err
	}
	last, err := r.parseRow("B", b)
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
	if !r.given("mod") && !r.given("digits") && !r.denominator {
		// Each number from the middle of the range on is as long as the one there.
		lo, hi := r.stride()*first, r.stride()*last
		middle := (lo + (hi-lo)/2) &^ 1
		if err := out.requireRoom(float64((hi-middle)/2) * leastBits(r.kind, middle)); err != nil {
			return err
		}
	}
	layout := bern.Layout{Even: r.even, Plus: r.plus}
	if r.numerator {
		layout.Part = bern.PartNumerator
	} else if r.denominator {
		layout.Part = bern.PartDenominator
	}
	return out.write(func(w io.Writer) error {
		switch {
		case r.given("mod"):
			return r.residueRows(w, first, last, layout.Separator())
		case r.given("digits"):
			return r.digitRows(w, first, last, layout.Separator())
		}
		return bern.WriteTable(r.eng, w, first, last, layout, r.options()...)
	})
}

func (r *bernRun) residueRows(w io.Writer, first, last int64, separator string) error {
	var line []byte
	stride := r.stride()
	return bern.ModRange(r.eng, stride*first, stride*last, uint64(r.modulus), func(k int64, residue uint64, defined bool) error {
		if k%stride != 0 {
			return nil
		}
		if line = append(strconv.AppendInt(line[:0], k/stride, 10), separator...); defined {
			line = strconv.AppendUint(line, r.signedResidue(k, residue), 10)
		} else {
			line = append(line, "undefined"...)
		}
		line = append(line, '\n')
		_, err := w.Write(line)
		return err
	})
}

func (r *bernRun) digitRows(w io.Writer, first, last int64, separator string) error {
	for i := range uint64(last-first) + 1 {
		r.meter.Update("range", float64(i)/(float64(last-first)+1))
		n := first + int64(i)
		value, err := r.glimpseOf(r.stride() * n)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprint(w, n, separator); err != nil {
			return err
		}
		if err := endLine(w, value); err != nil {
			return err
		}
	}
	return nil
}
