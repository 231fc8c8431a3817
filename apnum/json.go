package apnum

import (
	"encoding"
	"encoding/json"
)

// Numbers go to JSON as strings, by MarshalText, because most readers round a
// bare number to a float64.

// UnmarshalJSON takes a string, as [Int.UnmarshalText] does, or a bare number such
// as a [math/big.Int] writes. A null leaves *x as it is.
func (x *Int) UnmarshalJSON(data []byte) error { return unmarshalJSON(x, data) }

// UnmarshalJSON is as for [Int]. A bare decimal is read exactly.
func (x *Rat) UnmarshalJSON(data []byte) error { return unmarshalJSON(x, data) }

// UnmarshalJSON is as for [Int]. A bare number is read [AsWritten].
func (x *Float) UnmarshalJSON(data []byte) error { return unmarshalJSON(x, data) }

// UnmarshalJSON is as for [Float].
func (z *Complex) UnmarshalJSON(data []byte) error { return unmarshalJSON(z, data) }

func unmarshalJSON(x encoding.TextUnmarshaler, data []byte) error {
	if string(data) == "null" {
		return nil
	}
	if len(data) > 0 && data[0] == '"' {
		var text string
		if err := json.Unmarshal(data, &text); err != nil {
			return err
		}
		data = []byte(text)
	}
	return x.UnmarshalText(data)
}
