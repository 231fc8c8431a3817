package apnum

import (
	"io"

	"github.com/bigspill/bigspill/storage"
)

// In a number file, a Complex is two parts, the real one first. Each is as for a
// Float, and their precisions are equal.

// WriteBinary is as for [Int]. The file keeps the precision.
func (z Complex) WriteBinary(w io.Writer) error { return writeBinary(z, w) }

// Save is as for [Int].
func (z Complex) Save(path string) error { return save(z, path) }

// SwapTo is as for [Int].
func (z Complex) SwapTo(path string) error { return swapTo(z, path) }

// MarshalBinary is as for [Int].
func (z Complex) MarshalBinary() ([]byte, error) { return marshalBinary(z) }

// UnmarshalBinary is as for [Int].
func (z *Complex) UnmarshalBinary(data []byte) error { return unmarshalBinary(z, data) }

func (z Complex) record(c call) storage.Record {
	return storage.Record{Kind: kindComplex, Parts: []storage.Part{c.partOfFloat(z.re), c.partOfFloat(z.im)}}
}

// isComplex reports whether the headers of some parts make sense for a Complex.
func isComplex(parts []storage.Part) bool {
	return len(parts) == 2 && isFloat(parts[0]) && isFloat(parts[1]) && parts[0].Precision == parts[1].Precision
}
