package apnum

import (
	"fmt"
	"io"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// A Number is an [Int], a [Rat], a [Float] or a [Complex]: what a file may hold.
type Number interface {
	fmt.Stringer
	Err() error
	Release()
	WriteText(w io.Writer, base int) error
	WriteBinary(w io.Writer) error
	Save(path string) error
	SwapTo(path string) error

	// engine returns the number's engine, or nil if it is detached.
	engine() *Engine
	// record returns the number as a number file holds it.
	record(c call) storage.Record
}

// The kinds of record, and their flags.
const (
	kindInt = 1 + iota
	kindRat
	kindFloat
	kindComplex

	flagManual = 1 // a Rat without automatic reduction
)

func (x Int) engine() *Engine { return engineOf(x) }
func (x Rat) engine() *Engine { return engineOf(x.num) }

func (x Int) record(c call) storage.Record {
	return storage.Record{Kind: kindInt, Parts: []storage.Part{partOf(c.in(x))}}
}

func (x Rat) record(c call) storage.Record {
	f := c.inRat(x)
	r := storage.Record{Kind: kindRat, Parts: []storage.Part{partOf(f.num), partOf(f.den.Signed())}}
	if f.manual {
		r.Flags = flagManual
	}
	return r
}

func partOf(x nat.Signed) storage.Part {
	return storage.Part{Negative: x.Neg, Bits: x.Abs.BitLen(), Limbs: x.Abs.Span()}
}

func integerOf(p storage.Part) nat.Signed { return nat.View(p.Limbs).WithSign(p.Negative) }

// typeOf names the type of number in r, and fails unless its header makes sense for one.
func typeOf(r storage.Record) string {
	parts := r.Parts
	switch {
	case r.Kind == kindInt && r.Flags == 0 && len(parts) == 1 && isWhole(parts[0]):
		return "integer"
	case r.Kind == kindRat && r.Flags <= flagManual && len(parts) == 2 &&
		isWhole(parts[0]) && isWhole(parts[1]) && parts[1].Bits > 0 && !parts[1].Negative:
		return "rational"
	case r.Kind == kindFloat && r.Flags == 0 && len(parts) == 1 && isFloat(parts[0]):
		return "float"
	case r.Kind == kindComplex && r.Flags == 0 && isComplex(parts):
		return "complex"
	}
	nat.Check(fmt.Errorf("%w: its header describes no number that this release knows", ErrCorrupt))
	return ""
}

func isWhole(p storage.Part) bool { return p.Exponent == 0 && p.Precision == 0 }

// number returns the number in a record that was read, and releases the record.
func (c call) number(r storage.Record) Number {
	c.Own(r)
	typeOf(r)
	switch r.Kind {
	case kindFloat:
		return c.floatOfPart(r.Parts[0])
	case kindComplex:
		return Complex{c.floatOfPart(r.Parts[0]), c.floatOfPart(r.Parts[1])}
	case kindRat:
		return c.outRat(fraction{integerOf(r.Parts[0]), integerOf(r.Parts[1]).Abs, r.Flags == flagManual})
	}
	return c.out(integerOf(r.Parts[0]))
}

// as returns n as a T, or releases it and fails.
func as[T Number](n Number, err error) (x T, _ error) {
	if err != nil {
		return x, err
	}
	x, ok := n.(T)
	if !ok {
		n.Release()
		return x, fmt.Errorf("%w: found an %T, not an %T", ErrDomain, n, x)
	}
	return x, nil
}
