package command

import (
	"bufio"
	"cmp"
	"io"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/digits"
	"github.com/bigspill/bigspill/storage"
)

// seekable returns the rest of the input in a form that can be read at any place.
func (in *input) seekable() (*io.SectionReader, error) {
	if in.file != nil && !in.lz4 {
		if info, err := in.file.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(in.file, 0, info.Size()), nil
		}
	}
	return in.spool(copyOf(in.contents))
}

// spool returns what produce writes. It lasts until the input is closed.
func (in *input) spool(produce func(io.Writer) error) (*io.SectionReader, error) {
	spool := in.s.eng.Store().NewSpool(in.s.eng.Context())
	in.cleanUps = append(in.cleanUps, spool.Release)
	err := produce(spool)
	return spool.Contents(), err
}

// openYCD makes the digits of a .ycd file, and of the rest of its set, the input's contents.
func (in *input) openYCD() error {
	file, err := in.seekable()
	if err != nil {
		return err
	}
	if in.set, err = digits.OpenSet(in.name, file); err != nil {
		return err
	}
	in.cleanUps = append(in.cleanUps, func() { _ = in.set.Close() }) // nothing was written
	if in.base != 0 && in.base != in.set.Base {
		return usagef("%s is in base %d; drop --in-base", in.name, in.set.Base)
	}
	in.base = in.set.Base
	in.replaceContents(in.set.Text())
	return nil
}

func (in *input) replaceContents(r io.Reader) {
	in.contents = bufio.NewReaderSize(storage.InterruptibleReader(in.s.eng.Context(), r), inputBuffer)
}

// plainDigits returns the digits of a .ycd file or of plain text, without converting
// them. For any other input it reports false, and [input.number] can still read that.
func (in *input) plainDigits() (n digits.Number, plain bool, err error) {
	switch {
	case in.set != nil:
		return in.set.Number, true, nil
	case in.binary:
		return n, false, nil
	}
	text, err := in.seekable()
	if err != nil {
		return n, false, err
	}
	in.replaceContents(digits.Part(text, 0, text.Size()))
	return digits.Plain(in.name, text, cmp.Or(in.base, 10))
}

// digitsIn returns the digits of any integer or real number, in a base or, if that is 0,
// in the input's own. A float has as many as its precision holds.
func (in *input) digitsIn(base int) (digits.Number, error) {
	base = cmp.Or(base, in.base, 10)
	if base == cmp.Or(in.base, 10) {
		if n, plain, err := in.plainDigits(); plain || err != nil {
			return n, err
		}
	}
	x, err := in.number()
	if err != nil {
		return digits.Number{}, err
	}
	defer x.Release()
	in.s.meter.Begin("digits")
	text, err := in.spool(func(w io.Writer) error {
		switch x := x.(type) {
		case apnum.Int:
			return x.WriteText(w, base)
		case apnum.Float:
			layout := apnum.Layout{Base: base, Notation: apnum.Plain}
			if p, err := x.Precision(); err == nil && p != apnum.Exact {
				layout.Digits = p.Digits(base) // with the zeros at the end
			}
			return x.WriteLayout(w, layout)
		}
		return usagef("%s holds no integer or real number; make one of it with bigspill calc, by num(load(…)) or --places", in.name)
	})
	if err != nil {
		return digits.Number{}, err
	}
	n, _, err := digits.Plain(in.name, text, base)
	return n, err
}
