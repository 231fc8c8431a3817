package fft

// The complex nodes are numbered as in a heap. Node k is a polynomial modulo x^n − c(k),
// where c(k) has the angle θ(k), θ(2k) = θ(k)/2 and θ(2k+1) = θ(k)/2 + π. Its twiddle w(k)
// has the angle θ(k)/4, so a radix-4 step makes the nodes with the constants w, −w, iw and −iw.
// Going down h levels from node 1, that angle is θ(1)/2^(h+2), plus π/2^(b+2) for each set
// bit b of k below its top one.
//
// So a twiddle is a product of at most 16 roots of unity, which are multiplied in fixed
// point. Each root and each product is off by at most √2·2^−62, so w³ is off by under
// 147·2^−62 < 0.29·u. Rounding its two parts to doubles adds at most u/√2: less than u in all.

import (
	"math/big"
	"math/bits"
)

const (
	planes    = 6
	mostSlots = 1 << 16
	fraction  = 62 // bits of a root
)

// A table holds the parts of w, w² and w³ of the nodes below some power of two, in planes
// that lie pitch apart.
type table struct {
	values       []float64
	slots, pitch int
	roots        []root // of the angles π/2^j
}

// A root is a complex number of size 1, in fixed point.
type root struct{ re, im int64 }

func (a root) times(b root) root {
	return root{dot(a.re, b.re, -a.im, b.im), dot(a.re, b.im, a.im, b.re)}
}

// dot returns a·b + c·d, rounded down.
func dot(a, b, c, d int64) int64 {
	signed := func(x, y int64) (hi, lo uint64) {
		hi, lo = bits.Mul64(uint64(x), uint64(y))
		return hi - uint64(x>>63&y) - uint64(y>>63&x), lo
	}
	hi, lo := signed(a, b)
	otherHi, otherLo := signed(c, d)
	lo, carry := bits.Add64(lo, otherLo, 0)
	return int64((hi+otherHi+carry)<<(64-fraction) | lo>>fraction)
}

// halvedRoots returns so many roots, by cos(a/2) = √((1 + cos a)/2) and sin(a/2) = sin a/(2·cos(a/2)).
func halvedRoots(count int) []root {
	const guarded = 2 * fraction
	one := new(big.Int).Lsh(big.NewInt(1), guarded)
	cos, sin := new(big.Int), new(big.Int).Set(one)
	roots := []root{{-1 << fraction, 0}}
	for len(roots) < count {
		roots = append(roots, root{new(big.Int).Rsh(cos, fraction).Int64(), new(big.Int).Rsh(sin, fraction).Int64()})
		cos.Sqrt(cos.Lsh(cos.Add(cos, one), guarded-1))
		sin.Quo(sin.Lsh(sin, guarded-1), cos)
	}
	return roots
}

// newTable starts from c(1) = i, or from c(1) = 1 if the root is real.
func newTable(slots int, realRoot bool) *table {
	const cacheLine = 8 // keeps the planes in different sets of the cache
	levels := bits.Len(uint(slots)) - 1
	t := &table{slots: slots, pitch: slots + cacheLine, roots: halvedRoots(levels + 3)}
	t.values = make([]float64, planes*t.pitch)
	for h := range levels {
		first := t.roots[h+3]
		if realRoot {
			first = root{1 << fraction, 0}
		}
		t.fill(1<<h, h, first)
	}
	return t
}

// fill stores the twiddles of 2^log nodes from k on, given the first.
func (t *table) fill(k, log int, w root) {
	for b := range log {
		t.fill(k+1<<b, b, w.times(t.roots[b+2]))
	}
	square := w.times(w)
	for power, x := range [3]root{w, square, square.times(w)} {
		t.values[2*power*t.pitch+k] = float64(x.re) / (1 << fraction)
		t.values[(2*power+1)*t.pitch+k] = float64(x.im) / (1 << fraction)
	}
}

// tableFor returns a table with the twiddles that a shape needs.
func (t *Transformer) tableFor(s Shape) *table {
	t.once.Do(func() {
		t.last = newTable(4*t.lanes, true)
		for b := leastBits; b <= mostBits; b++ {
			t.cuts[b] = newCut(b)
		}
	})
	slots := 1 << (s.log - 2)
	if known := t.twiddles.Load(); known != nil && known.slots >= slots {
		return known
	}
	t.growing.Lock()
	defer t.growing.Unlock()
	if known := t.twiddles.Load(); known == nil || known.slots < slots {
		t.twiddles.Store(newTable(slots, false))
	}
	return t.twiddles.Load()
}
