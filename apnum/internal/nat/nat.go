package nat

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// A Nat is a natural number: little-endian limbs, the last of which is not zero.
// The zero Nat is 0.
type Nat struct {
	span  storage.Span
	top   uint64 // the last limb, so that lengths in bits cost no read
	reuse *reuse // see Scope.Reused
}

// Word returns w as a Nat.
func Word(w uint64) Nat { return FromWords([]uint64{w}) }

// FromWords returns a view of words, which must not change afterwards.
func FromWords(words []uint64) Nat {
	if words = limb.Trim(words); len(words) == 0 {
		return Nat{}
	}
	return Nat{span: storage.SpanOf(words), top: words[len(words)-1]}
}

// View returns the number in span, which may have leading zeros.
func View(span storage.Span) Nat {
	const firstRead, longestRead = 4, 1 << 13
	pinned, unpin, err := span.Pin()
	defer unpin()
	Check(err)
	for end, step := span.Len(), int64(firstRead); end > 0; step = min(16*step, longestRead) {
		start := max(end-step, 0)
		if words := limb.Trim(load(pinned.Slice(start, end), nil)); len(words) > 0 {
			return Nat{span: span.Slice(0, start+int64(len(words))), top: words[len(words)-1]}
		}
		end = start
	}
	return Nat{span: span.Slice(0, 0)}
}

// load returns the words of span: in place if they are in memory, and
// otherwise read into buffer, or onto the heap if that is nil.
func load(span storage.Span, buffer []uint64) []uint64 {
	if words := span.Words(); words != nil || span.Len() == 0 {
		return words
	}
	if buffer == nil {
		buffer = make([]uint64, span.Len())
	}
	buffer = buffer[:span.Len()]
	Check(span.Read(buffer, 0))
	return buffer
}

// plain returns x without the mark of Scope.Reused, which ends with its scope.
func (x Nat) plain() Nat { return Nat{span: x.span, top: x.top} }

// Span returns the limbs.
func (x Nat) Span() storage.Span { return x.span }

// Words returns the limbs of a short number, which the caller must not change.
func (x Nat) Words() []uint64 { return load(x.span, nil) }

// Len returns the number of limbs.
func (x Nat) Len() int64 { return x.span.Len() }

// IsZero reports whether x is 0.
func (x Nat) IsZero() bool { return x.top == 0 }

// Leading returns the 64 bits of x from its highest one down.
func (x *Nat) Leading() uint64 {
	zeros := uint(bits.LeadingZeros64(x.top))
	if words := x.span.Words(); len(words) > 1 {
		return x.top<<zeros | words[len(words)-2]>>(64-zeros)
	} else if x.Len() <= 1 {
		return x.top << zeros
	}
	return x.WordAt(x.BitLen() - 64)
}

// IsOne reports whether x is 1.
func (x Nat) IsOne() bool { return x.top == 1 && x.Len() == 1 }

// Uint64 returns x, and whether it fits.
func (x Nat) Uint64() (uint64, bool) { return x.top, x.Len() <= 1 }

// BitLen returns the length in bits, which is 0 for 0.
func (x Nat) BitLen() int64 { return max(64*x.Len()-int64(bits.LeadingZeros64(x.top)), 0) }

// Limb returns limb i, which is 0 outside the number.
func (x Nat) Limb(i int64) uint64 {
	switch {
	case i < 0 || i >= x.Len():
		return 0
	case i == x.Len()-1:
		return x.top
	}
	return load(x.span.Slice(i, i+1), nil)[0]
}

// Bit reports whether bit i is set.
func (x Nat) Bit(i int64) bool { return x.Limb(i>>6)>>(i&63)&1 != 0 }

// WordAt returns the 64 bits from bit i up. The index may be negative.
func (x Nat) WordAt(i int64) uint64 {
	shift := uint(i & 63)
	return x.Limb(i>>6)>>shift | x.Limb(i>>6+1)<<(64-shift)
}

// High returns the view ⌊x / B^n⌋, and x itself if n is not positive.
func (x Nat) High(n int64) Nat {
	switch {
	case n <= 0:
		return x
	case n >= x.Len():
		return Nat{}
	}
	return Nat{span: x.span.Slice(n, x.Len()), top: x.top}
}

// Low returns the view x mod B^n.
func (x Nat) Low(n int64) Nat {
	if n >= x.Len() {
		return x
	}
	return View(x.span.Slice(0, n))
}

// Limbs returns the view of limbs lo to hi−1.
func (x Nat) Limbs(lo, hi int64) Nat { return x.High(lo).Low(hi - lo) }

// LimbsFor returns how many limbs hold that many bits.
func LimbsFor(bits int64) int64 { return ceilDiv(bits, 64) }

func ceilDiv(n, d int64) int64 { return (n + d - 1) / d }
