// Package digits looks into files of digits without converting them: plain text,
// and y-cruncher's compressed .ycd files.
package digits

import (
	"bytes"
	"context"
	"io"
	"math/bits"
	"strings"
)

// A Number is digits that can be read at any place, as text in lower case.
type Number struct {
	Base     int
	Negative bool
	Whole    *io.SectionReader // the digits before the point
	Places   *io.SectionReader // those after it, of which an integer has none
}

// Counted returns the digits that places refer to: those after the point, or all of an integer's.
func (n Number) Counted() *io.SectionReader {
	if n.IsInteger() {
		return Part(n.Whole, 0, n.Whole.Size())
	}
	return Part(n.Places, 0, n.Places.Size())
}

// IsInteger reports whether n has no digits after a point.
func (n Number) IsInteger() bool { return n.Places.Size() == 0 }

// Part returns a new reader of count digits from an offset, or as many as there are.
func Part(digits *io.SectionReader, off, count int64) *io.SectionReader {
	return io.NewSectionReader(digits, off, max(min(count, digits.Size()-off), 0))
}

func sectionOf(text string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))
}

// All returns the digits without sign or point.
func (n Number) All() io.Reader {
	return io.MultiReader(Part(n.Whole, 0, n.Whole.Size()), Part(n.Places, 0, n.Places.Size()))
}

// Text returns the number as plain text.
func (n Number) Text() io.Reader {
	var parts []io.Reader
	if n.Negative {
		parts = append(parts, sectionOf("-"))
	}
	if n.IsInteger() {
		return io.MultiReader(append(parts, n.All())...)
	}
	return io.MultiReader(append(parts, Part(n.Whole, 0, n.Whole.Size()), sectionOf("."), n.Counted())...)
}

const alphabet = "0123456789abcdefghijklmnopqrstuvwxyz"

// values has the value of each digit, in either case, and more than any base for other bytes.
var values = func() (table [256]byte) {
	for c := range table {
		table[c] = byte(strings.Index(alphabet, string(bytes.ToLower([]byte{byte(c)}))))
	}
	return table
}()

// AreDigits reports whether text has only digits of a base.
func AreDigits(text []byte, base int) bool { return leadingDigits(text, base) == len(text) }

func leadingDigits(text []byte, base int) int {
	for i, c := range text {
		if int(values[c]) >= base {
			return i
		}
	}
	return len(text)
}

// EachBlock shows visit all that r holds, until visit returns false or ctx ends.
func EachBlock(ctx context.Context, r io.Reader, visit func(block []byte) bool) error {
	buffer := make([]byte, 256<<10)
	for {
		n, err := r.Read(buffer)
		switch {
		case err != nil && err != io.EOF:
			return err
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case !visit(buffer[:n]) || err != nil:
			return nil
		}
	}
}

// Hash returns y-cruncher's hash of the digits in r: their value modulo 2^61 − 1.
func Hash(ctx context.Context, r io.Reader, base int) (hash uint64, err error) {
	const prime, step = 1<<61 - 1, 12 // 36^step fits a word
	err = EachBlock(ctx, r, func(block []byte) bool {
		for ; len(block) > 0; block = block[min(step, len(block)):] {
			value, scale := uint64(0), uint64(1)
			for _, c := range block[:min(step, len(block))] {
				value, scale = value*uint64(base)+uint64(values[c]), scale*uint64(base)
			}
			hi, lo := bits.Mul64(hash, scale)
			hash = ((hi<<3 | lo>>61) + lo&prime + value) % prime
		}
		return true
	})
	return hash, err
}

// Frequencies returns how often each digit of the base is in r.
func Frequencies(ctx context.Context, r io.Reader, base int) ([]int64, error) {
	var counts [256]int64
	err := EachBlock(ctx, r, func(block []byte) bool {
		for _, c := range block {
			counts[values[c]]++
		}
		return true
	})
	return counts[:base], err
}

// Find returns the offset of the first run of digits in r that matches, or −1.
func Find(ctx context.Context, r io.Reader, pattern []byte) (offset int64, err error) {
	var window []byte
	var start int64 // of window
	offset = -1
	err = EachBlock(ctx, r, func(block []byte) bool {
		window = append(window, block...)
		if at := bytes.Index(window, pattern); at >= 0 {
			offset = start + int64(at)
		}
		passed := max(len(window)-len(pattern)+1, 0)
		window, start = window[:copy(window, window[passed:])], start+int64(passed)
		return offset < 0
	})
	return offset, err
}
