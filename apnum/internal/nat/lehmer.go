package nat

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
)

// Lehmer's method finds about 62 bits of quotients from the leading 128 bits of
// a pair, and applies them to the whole pair in one pass. It rests on the lemma
// in halfgcd.go, with bits for limbs.

// A wordMatrix is a matrix with one-word entries.
type wordMatrix struct{ m00, m01, m10, m11 uint64 }

func (m wordMatrix) isIdentity() bool { return m.m01|m.m10 == 0 }

func (m wordMatrix) mul(n wordMatrix) wordMatrix {
	return wordMatrix{
		m.m00*n.m00 + m.m01*n.m10, m.m00*n.m01 + m.m01*n.m11,
		m.m10*n.m00 + m.m11*n.m10, m.m10*n.m01 + m.m11*n.m11,
	}
}

func (m wordMatrix) matrix() matrix {
	return matrix{Word(m.m00), Word(m.m01), Word(m.m10), Word(m.m11)}
}

// reduceWords runs Euclid's algorithm for as long as both stay at least floor.
// With a floor of 0, it ends when one of them is 0.
func reduceWords(a, b, floor uint64) (m wordMatrix, _, _ uint64) {
	m = wordMatrix{m00: 1, m11: 1}
	if min(a, b) < max(floor, 1) {
		return m, a, b
	}
	for q := uint64(1); q != 0 && b != 0; {
		q, a = (a-floor)/b, (a-floor)%b+floor
		m.m01, m.m11 = m.m01+q*m.m00, m.m11+q*m.m10
		if a == 0 {
			break
		}
		q, b = (b-floor)/a, (b-floor)%a+floor
		m.m00, m.m10 = m.m00+q*m.m01, m.m10+q*m.m11
	}
	return m, a, b
}

// A twoWords is a 128-bit number.
type twoWords struct{ hi, lo uint64 }

// leading returns the top two of three words, after a shift left.
func leading(top, next, low uint64, shift uint) twoWords {
	return twoWords{top<<shift | next>>(64-shift), next<<shift | low>>(64-shift)}
}

// combine returns a·x − b·y, which must fit.
func combine(a uint64, x twoWords, b uint64, y twoWords) twoWords {
	xHi, xLo := bits.Mul64(a, x.lo)
	yHi, yLo := bits.Mul64(b, y.lo)
	lo, borrow := bits.Sub64(xLo, yLo, 0)
	return twoWords{xHi + a*x.hi - yHi - b*y.hi - borrow, lo}
}

// reduceTwoWords reduces a pair whose larger has 128 bits, in two rounds on 64.
// Each round leaves over 2^32 of its units, so the pair stays above 2^65, and
// the entries of the matrix are below 2^63.
func reduceTwoWords(a, b twoWords) wordMatrix {
	const floor = 1 << 33
	first, _, _ := reduceWords(a.hi, b.hi, floor)
	a, b = combine(first.m11, a, first.m01, b), combine(first.m00, b, first.m10, a)
	shift := uint(bits.LeadingZeros64(a.hi | b.hi))
	second, _, _ := reduceWords(leading(a.hi, a.lo, 0, shift).hi, leading(b.hi, b.lo, 0, shift).hi, floor)
	return first.mul(second)
}

// leadingStep returns the step for a pair whose top limbs are a[n] and b[n].
func leadingStep(a, b []uint64, n int) wordMatrix {
	shift := uint(bits.LeadingZeros64(a[n] | b[n]))
	return reduceTwoWords(leading(a[n], a[n-1], a[n-2], shift), leading(b[n], b[n-1], b[n-2], shift))
}

// lehmer reduces a short pair until it has floor+1 limbs or meets a large
// quotient. Both numbers stay at least B^floor.
func lehmer(p pair, floor int64, wantMatrix bool) (matrix, pair) {
	n := int(p.len())
	buffer := make([]uint64, 2*(n+1)+4*(n-int(floor)+1))
	a, b := buffer[:n+1], buffer[n+1:2*(n+1)] // limb i is at i+1, above a zero
	Check(p.a.span.Read(a[1:][:p.a.Len()], 0))
	Check(p.b.span.Read(b[1:][:p.b.Len()], 0))
	var m [4][]uint64
	for i, size := 0, n-int(floor)+1; i < len(m); i++ {
		m[i] = buffer[2*(n+1)+i*size:][:size]
	}
	m[0][0], m[3][0] = 1, 1

	for used := 1; n > int(floor)+1; {
		w := leadingStep(a, b, n)
		if w.isIdentity() {
			break
		}
		follow(p.follower, w)
		x, y := a[1:n+1], b[1:n+1]
		limb.Combine(x, y, x, y, w.m11, w.m01, w.m10, w.m00)
		for a[n]|b[n] == 0 {
			n--
		}
		if !wantMatrix {
			continue
		}
		for row := 0; row < 4; row += 2 {
			x, y := m[row][:used], m[row+1][:used]
			m[row][used], m[row+1][used] = limb.CombineAdd(x, y, x, y, w.m00, w.m10, w.m01, w.m11)
		}
		if m[0][used]|m[1][used]|m[2][used]|m[3][used] != 0 {
			used++
		}
	}
	return matrix{FromWords(m[0]), FromWords(m[1]), FromWords(m[2]), FromWords(m[3])},
		pair{FromWords(a[1:]), FromWords(b[1:]), p.follower}
}
