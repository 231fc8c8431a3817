package nat

import (
	"slices"
	"strconv"

	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// Short numbers are converted a group of digits at a time, with no scope or tree.

// BareTextLimbs is the longest number that these convert.
const BareTextLimbs = 48

// ParseBare returns the number with the given digits, in the space of z. It reports
// false if it is too long for that, or if any character is not a digit.
func ParseBare(z []uint64, text string, base int) ([]uint64, bool) {
	r := radixOf(base)
	var digits [64]byte
	z = z[:0]
	for n := (len(text)-1)%int(r.digits) + 1; len(text) > 0; text, n = text[n:], int(r.digits) {
		for i, c := range []byte(text[:n]) {
			if c -= '0'; c > 9 {
				if c = (c + '0') | 0x20; c < 'a' {
					return nil, false
				}
				c -= 'a' - 10
			}
			if digits[i] = c; int(c) >= base {
				return nil, false
			}
		}
		if len(z) == cap(z) {
			return nil, false
		}
		z = limb.Trim(append(z, limb.Mul1(z, z, r.group, r.appendDigits(0, digits[:n]))))
	}
	return z, true
}

// AppendBare appends the digits of x, which has at most BareTextLimbs.
func AppendBare(text []byte, x []uint64, base int) []byte {
	r := radixOf(base)
	var space, groupSpace [BareTextLimbs * 9 / 8]uint64
	rest, groups := space[:copy(space[:], x)], groupSpace[:0]
	for ; len(rest) > 1 || len(rest) == 1 && rest[0] >= r.group; rest = limb.Trim(rest) {
		groups = append(groups, limb.Div1(rest, rest, r.group, 0))
	}
	text = strconv.AppendUint(text, space[0], base)
	for _, group := range slices.Backward(groups) {
		text = slices.Grow(text, int(r.digits))[:len(text)+int(r.digits)]
		r.format(text[len(text)-int(r.digits):], group)
	}
	return text
}

// radixOf is NewRadix, but immediate for decimal.
func radixOf(base int) Radix {
	if base == 10 {
		return Radix{base: 10, digits: 19, group: 1e19, odd: 1e19 >> 19, twos: 19}
	}
	return NewRadix(base)
}
