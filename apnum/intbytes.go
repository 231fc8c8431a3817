package apnum

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// Bytes are big-endian and have no sign, as in math/big. They are converted a
// block of limbs at a time, from the top.
const bytesBlock = 1 << 12

// IntFromBytes returns the natural number with the given bytes, most significant first.
func (e *Engine) IntFromBytes(data []byte) Int {
	return e.compute(func(c call) nat.Signed { return c.readBits(bytes.NewReader(data), 8*int64(len(data))).Signed() })
}

// ReadIntBytes is [Engine.IntFromBytes] for all of r, which is never held in memory.
func (e *Engine) ReadIntBytes(r io.Reader) Int {
	return e.compute(func(c call) nat.Signed {
		data := c.spool(c.reader(r))
		return c.readBits(data, 8*data.Size()).Signed()
	})
}

// RandomBelow returns an integer drawn evenly from [0, bound), with bytes from
// source: crypto/rand.Reader, say, or a seeded math/rand/v2.ChaCha8. No operation
// of this package takes constant time, so secrets are not safe from timing.
func (e *Engine) RandomBelow(bound Int, source io.Reader) Int {
	const mostTries = 256 // each fails less than half of the time
	return e.compute(func(c call) nat.Signed {
		bound := c.in(bound)
		require(bound.Sign() > 0, "the bound of a random number must be positive")
		require(source != nil, "a nil source of random bytes")
		source, bits := storage.InterruptibleReader(c.Context(), source), bound.Abs.BitLen()
		if c.TrailingZeros(bound.Abs) == bits-1 {
			bits--
		}
		for range mostTries {
			z := c.readBits(source, bits)
			if c.Cmp(z, bound.Abs) < 0 {
				return z.Signed()
			}
			c.Drop(z)
		}
		nat.Check(errors.New("the source of random bytes is not random: all its numbers are too large"))
		return nat.Signed{}
	})
}

// readBits reads the bytes that hold so many bits, and clears any bits above.
func (c call) readBits(r io.Reader, bits int64) nat.Nat {
	z := c.Alloc(nat.LimbsFor(bits))
	limbs := make([]uint64, min(z.Len(), bytesBlock))
	data := make([]byte, 8*len(limbs))
	for end, spare := z.Len(), 64*z.Len()-bits; end > 0; end, spare = end-bytesBlock, 0 {
		c.Poll()
		n := min(end, bytesBlock)
		if _, err := io.ReadFull(r, data[spare/8:8*n]); err != nil {
			nat.Check(fmt.Errorf("reading the bytes of a number: %w", err))
		}
		for i := range n {
			limbs[n-1-i] = binary.BigEndian.Uint64(data[8*i:])
		}
		limbs[n-1] &= ^uint64(0) >> spare
		nat.Check(z.Write(limbs[:n], end-n))
	}
	return c.Finish(z)
}

// Bytes returns |x|, most significant byte first and with no leading zeros. It
// fails with [ErrTooLarge] if that alone would exceed Ramsize.
func (x Int) Bytes() ([]byte, error) {
	return ask(engineOf(x), func(c call) []byte {
		x := c.in(x).Abs
		c.requireHeap(byteLen(x))
		data := make([]byte, byteLen(x))
		c.writeBytes(bytes.NewBuffer(data[:0]), x)
		return data
	})
}

// FillBytes sets data to [Int.Bytes] after leading zeros, or fails with [ErrTooLarge].
func (x Int) FillBytes(data []byte) error {
	return engineOf(x).run(func(c call) {
		x := c.in(x).Abs
		zeros := int64(len(data)) - byteLen(x)
		if zeros < 0 {
			nat.Check(fmt.Errorf("%w for %d bytes", ErrTooLarge, len(data)))
		}
		clear(data[:zeros])
		c.writeBytes(bytes.NewBuffer(data[:zeros]), x)
	})
}

// WriteBytes writes [Int.Bytes], which are never held in memory.
func (x Int) WriteBytes(w io.Writer) error {
	return engineOf(x).run(func(c call) { c.writeBytes(c.writer(w), c.in(x).Abs) })
}

func byteLen(x nat.Nat) int64 { return (x.BitLen() + 7) / 8 }

func (c call) writeBytes(w io.Writer, x nat.Nat) {
	limbs := make([]uint64, min(x.Len(), bytesBlock))
	data := make([]byte, 8*len(limbs))
	for end, zeros := x.Len(), 8*x.Len()-byteLen(x); end > 0; end, zeros = end-bytesBlock, 0 {
		c.Poll()
		n := min(end, bytesBlock)
		nat.Check(x.Span().Read(limbs[:n], end-n))
		for i := range n {
			binary.BigEndian.PutUint64(data[8*i:], limbs[n-1-i])
		}
		nat.Must(w.Write(data[zeros : 8*n]))
	}
}
