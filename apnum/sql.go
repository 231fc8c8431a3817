package apnum

import (
	"database/sql"
	"database/sql/driver"
	"encoding"
	"fmt"
	"math/big"
	"strconv"
)

// Value implements [driver.Valuer]. It gives x in decimal, for a numeric or a text column.
func (x Int) Value() (driver.Value, error) { return columnText(x) }

// Value implements [driver.Valuer] with the text of [Rat.MarshalText].
func (x Rat) Value() (driver.Value, error) { return columnText(x) }

// Value implements [driver.Valuer] with the text of [Float.MarshalText]. That keeps
// the precision, and so needs a text column.
func (x Float) Value() (driver.Value, error) { return columnText(x) }

// Value is as for [Float].
func (z Complex) Value() (driver.Value, error) { return columnText(z) }

func columnText(x encoding.TextMarshaler) (driver.Value, error) {
	text, err := x.MarshalText()
	if err != nil {
		return nil, err
	}
	return string(text), nil
}

// Column returns the [sql.Scanner] for a variable, as in rows.Scan(apnum.Column(&x)).
// The variable cannot be one itself, since [fmt.Scanner] has the same method name.
//
// The scanner takes text as UnmarshalText does, and integers and floats at their
// exact values. NULL is an error, and leaves the variable as it was.
func Column[T Number, P interface {
	*T
	encoding.TextUnmarshaler
}](variable P) sql.Scanner {
	return column{variable}
}

type column struct{ encoding.TextUnmarshaler }

func (c column) Scan(src any) error {
	switch src := src.(type) {
	case []byte:
		return c.UnmarshalText(src)
	case string:
		return c.UnmarshalText([]byte(src))
	case int64:
		return c.UnmarshalText(strconv.AppendInt(nil, src, 10))
	case uint64:
		return c.UnmarshalText(strconv.AppendUint(nil, src, 10))
	case float64:
		if exact := new(big.Rat).SetFloat64(src); exact != nil {
			return c.UnmarshalText([]byte(exact.RatString()))
		}
	case nil:
		return fmt.Errorf("%w: NULL is no number", ErrDomain)
	}
	return fmt.Errorf("%w: the %T %v is no number", ErrDomain, src, src)
}
