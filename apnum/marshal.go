package apnum

import (
	"bytes"
	"io"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/numtext"
)

// Unmarshalling replaces the variable that it is given, and no copy of it. The
// result belongs to the engine of the variable's old value. If that was a zero
// value, it lives on the Go heap and joins the engine of any other operand.

// MarshalText returns x in decimal.
func (x Int) MarshalText() ([]byte, error) { return textBytes(x.Text(10)) }

// MarshalText returns x in decimal.
func (x Rat) MarshalText() ([]byte, error) { return textBytes(x.Text(10)) }

func textBytes(text string, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	return []byte(text), nil
}

// UnmarshalText sets *x as [Engine.ParseInt] with base 0 would, on the engine of *x
// if it has one. The text is a value inside a document, so it must be one number
// and nothing else: no title, label, comment, space or line break.
func (x *Int) UnmarshalText(text []byte) error {
	if err := numtext.CheckBare(text, false); err != nil {
		return err
	}
	return assign(x, x.engine().ReadInt(bytes.NewReader(text), 0))
}

// UnmarshalText is as for [Int], and takes the forms of [Engine.ParseRat].
func (x *Rat) UnmarshalText(text []byte) error {
	if err := numtext.CheckBare(text, false); err != nil {
		return err
	}
	return assign(x, x.engine().ReadRat(bytes.NewReader(text), 0))
}

func assign[T Number](variable *T, result T) error {
	if err := result.Err(); err != nil {
		return err
	}
	*variable = result
	return nil
}

// MarshalBinary returns the number file of x, or [ErrTooLarge] if that may exceed Ramsize.
func (x Int) MarshalBinary() ([]byte, error) { return marshalBinary(x) }

// MarshalBinary is as for [Int].
func (x Rat) MarshalBinary() ([]byte, error) { return marshalBinary(x) }

// UnmarshalBinary sets *x from a number file, on the engine of *x if it has one.
func (x *Int) UnmarshalBinary(data []byte) error { return unmarshalBinary(x, data) }

// UnmarshalBinary is as for [Int].
func (x *Rat) UnmarshalBinary(data []byte) error { return unmarshalBinary(x, data) }

func marshalBinary(x Number) ([]byte, error) {
	return ask(x.engine(), func(c call) []byte {
		r, size := x.record(c), int64(0)
		for _, part := range r.Parts {
			size += part.Bits / 8
		}
		c.requireHeap(size)
		var data bytes.Buffer
		nat.Check(c.Store().WriteRecord(c.Context(), &data, r))
		return data.Bytes()
	})
}

func unmarshalBinary[T Number](variable *T, data []byte) error {
	result, err := as[T](ask((*variable).engine(), func(c call) Number {
		file := io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
		return c.number(nat.Must(c.Store().ReadRecord(c.Context(), file)))
	}))
	if err != nil {
		return err
	}
	return assign(variable, result)
}
