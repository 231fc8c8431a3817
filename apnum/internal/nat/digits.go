package nat

import (
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"slices"
)

// Digits is a number written in some base. It is valid until its scope closes.
type Digits struct {
	s      *Scope
	radix  Radix
	groups Nat
}

// Digits converts x to a base from 2 to 36.
func (s *Scope) Digits(x Nat, base int) Digits {
	d := Digits{s: s, radix: NewRadix(base)}
	conversion := s.Open()
	defer conversion.Close()
	conversion.TakeTurn(x.Len())
	d.groups = conversion.Keep(View(conversion.toGroups(x, d.radix)))
	d.check(x)
	return d
}

// Len returns the number of digits, which is 1 for 0.
func (d Digits) Len() int64 {
	n := max(d.groups.Len()-1, 0)*d.radix.digits + 1
	for top := d.groups.top; top >= d.radix.base; top /= d.radix.base {
		n++
	}
	return n
}

// Write writes the digits of weights base^(hi−1) down to base^lo, in lower
// case. Those above the number are zeros.
func (d Digits) Write(w io.Writer, hi, lo int64) {
	const blockGroups = 2048
	width := d.radix.digits
	first, end := lo/width, ceilDiv(hi, width)
	block := max(min(end-first, blockGroups), 0)
	buffer, text := make([]uint64, block), make([]byte, block*width)
	for ; end > first; end -= block {
		d.s.Poll()
		start := max(end-block, first)
		groups := load(clip(d.groups.span, start, end), buffer)
		for i := range end - start {
			d.radix.format(text[(end-start-1-i)*width:][:width], limbOrZero(groups, int(i)))
		}
		part := text[max(end*width-hi, 0) : end*width-max(start*width, lo)]
		if n := Must(w.Write(part)); n < len(part) {
			Check(io.ErrShortWrite)
		}
	}
}

// WriteAll writes the digits without leading zeros.
func (d Digits) WriteAll(w io.Writer) { d.Write(w, d.Len(), 0) }

// format fills text with the digits of a group.
func (r Radix) format(text []byte, group uint64) {
	const alphabet = "0123456789abcdefghijklmnopqrstuvwxyz"
	switch {
	case r.base == 10:
		binary.LittleEndian.PutUint64(text, eightDigits(group/1e16)>>40)
		binary.LittleEndian.PutUint64(text[3:], eightDigits(group/1e8%1e8))
		binary.LittleEndian.PutUint64(text[11:], eightDigits(group%1e8))
	case r.odd == 1:
		shift := bits.TrailingZeros64(r.base)
		for i := range slices.Backward(text) {
			text[i], group = alphabet[group&(r.base-1)], group>>shift
		}
	default:
		for i := range slices.Backward(text) {
			text[i], group = alphabet[group%r.base], group/r.base
		}
	}
}

// eightDigits returns the text of n < 10^8, first digit in the low byte. It
// halves all lanes of the word at once, dividing by multiplying.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f_0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f_000f_000f_000f
	return tens | (twos-10*tens)<<8 | 0x30303030_30303030
}

// DigitCount returns the length of x in a base from 2 to 36, which is 1 for 0.
func (s *Scope) DigitCount(x Nat, base int) int64 {
	if x.IsZero() {
		return 1
	}
	if base&(base-1) == 0 {
		return ceilDiv(x.BitLen(), int64(bits.TrailingZeros(uint(base))))
	}
	log := x.Log2() / math.Log2(float64(base))
	nearest := math.Round(log)
	if math.Abs(log-nearest) > (log+64)*1e-14 {
		return int64(log) + 1
	}
	// Rounding could hide on which side of base^nearest the number lies.
	s = s.Open()
	defer s.Close()
	count := max(int64(nearest*(1-1e-14))-1, 0)
	power := s.Pow(Word(uint64(base)), uint64(count))
	for ; s.Cmp(power, x) <= 0; count++ {
		s.Set(&power, s.MulAddWord(power, uint64(base), 0))
	}
	return count
}
