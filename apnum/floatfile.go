package apnum

import (
	"fmt"
	"io"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// In a number file, a Float is one part: its odd mantissa, the power of two that
// multiplies it, and its precision in bits, or 0 if it is exact.

// WriteBinary is as for [Int]. The file keeps the precision.
func (x Float) WriteBinary(w io.Writer) error { return writeBinary(x, w) }

// Save is as for [Int].
func (x Float) Save(path string) error { return save(x, path) }

// SwapTo is as for [Int].
func (x Float) SwapTo(path string) error { return swapTo(x, path) }

// MarshalBinary is as for [Int].
func (x Float) MarshalBinary() ([]byte, error) { return marshalBinary(x) }

// UnmarshalBinary is as for [Int].
func (x *Float) UnmarshalBinary(data []byte) error { return unmarshalBinary(x, data) }

func (x Float) engine() *Engine { return engineOf(x.mant) }

func (x Float) record(c call) storage.Record {
	return storage.Record{Kind: kindFloat, Parts: []storage.Part{c.partOfFloat(x)}}
}

func (c call) partOfFloat(x Float) storage.Part {
	p := partOf(c.in(x.mant))
	p.Exponent = x.exp
	if x.precision() != Exact {
		p.Precision = int64(x.prec)
	}
	return p
}

// isFloat reports whether the header of a part makes sense for a Float.
func isFloat(p storage.Part) bool {
	fits := p.Precision == 0 || p.Precision >= p.Bits && p.Precision <= int64(maxPrecision)
	return fits && p.Exponent >= -MaxExponent-p.Bits && p.Exponent <= MaxExponent-p.Bits && (p.Bits > 0 || p.Exponent == 0)
}

// floatOfPart returns the Float in a part that has passed isFloat.
func (c call) floatOfPart(p storage.Part) Float {
	x := ball.Dyadic{Signed: integerOf(p), Exp: p.Exponent}
	if !x.IsZero() && !x.Abs.Bit(0) {
		nat.Check(fmt.Errorf("%w: a mantissa is even", ErrCorrupt))
	}
	return c.outFloat(ball.Result{Dyadic: x}, Precision(p.Precision))
}
