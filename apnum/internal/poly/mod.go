package poly

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/ntt"
	"github.com/bigspill/bigspill/storage"
)

// A Ring is the polynomials modulo M. Each is a Nat whose limb i is the
// coefficient of x^i, so that High, Low and Len mean what they should.
type Ring struct {
	S *nat.Scope
	M uint64
}

func (r Ring) open() Ring { return Ring{r.S.Open(), r.M} }

// Add returns f + g.
func (r Ring) Add(f, g nat.Nat) nat.Nat { return r.Sub(f, r.Sub(nat.Nat{}, g)) }

// Sub returns f − g.
func (r Ring) Sub(f, g nat.Nat) nat.Nat {
	z := r.S.Alloc(max(f.Len(), g.Len()))
	eachBlock(r.S, z.Len(), 3, []storage.Span{z, f.Span(), g.Span()}, func(b *block) {
		x, y := b.read(f, b.lo, b.hi), b.read(g, b.lo, b.hi)
		b.write(z, b.lo, b.hi, func(z []uint64) {
			for i := range z {
				difference, borrow := bits.Sub64(x[i], y[i], 0)
				z[i] = difference + r.M&-borrow
			}
		})
	})
	return r.S.Finish(z)
}

// Mul returns the coefficients of f·g from lo up to hi, moved down by lo.
//
// The integer product is wanted only from slot lo on, and a middle product gives
// it to within 1 in its lowest limb. So that limb is taken below the slot, and each
// slot gets two spare bits on top. A carry then ends in the first spare bit of slot
// lo − 1. A borrow that gets past that slot sets the second, and is undone.
func (r Ring) Mul(f, g nat.Nat, lo, hi int64) nat.Nat {
	f, g = f.Low(hi), g.Low(hi)
	if hi = min(hi, f.Len()+g.Len()-1); lo >= hi || f.IsZero() || g.IsZero() {
		return nat.Nat{}
	}
	r = r.open()
	defer r.S.Close()
	if z, ok := r.mulSmall(f, g); ok {
		return r.S.Keep(r.unpack(z, 64*lo, 64, hi-lo))
	}
	width := r.width(min(f.Len(), g.Len()))
	if lo > 0 {
		width += 2
	}
	x, y := r.packBoth(f, g, width)
	first := max(lo*width/64-1, 0)
	z := r.S.MulMiddle(x, y, first, nat.LimbsFor(hi*width))
	r.S.Drop(x, y)
	at := lo*width - 64*first
	if lo > 0 && z.Bit(at-1) {
		r.S.Set(&z, r.S.Inc(z))
	}
	return r.S.Keep(r.unpack(z, at, width, hi-lo))
}

// MulCyclic returns f·g modulo x^n − 1, for f and g of at most n coefficients. Each
// coefficient of the shorter one occurs once in each of the result's, so the slots
// of a whole product are wide enough.
func (r Ring) MulCyclic(f, g nat.Nat, n int64) nat.Nat {
	if f.Len()+g.Len()-1 <= n {
		return r.Mul(f, g, 0, n)
	}
	r = r.open()
	defer r.S.Close()
	if z, ok := r.mulSmall(f, g); ok {
		return r.S.Keep(r.unpack(r.S.Add(z.Low(n), z.High(n)), 0, 64, n))
	}
	width := r.width(min(f.Len(), g.Len()))
	x, y := r.packBoth(f, g, width)
	z := r.S.Mul(x, y)
	r.S.Drop(x, y)
	wrapped := r.S.Shr(z, n*width)
	r.S.Set(&z, r.S.Add(z.Low(nat.LimbsFor(n*width)), wrapped))
	r.S.Drop(wrapped)
	return r.S.Keep(r.unpack(z, 0, width, n))
}

// mulSmall returns the product over the integers, if a transform modulo one prime gives
// it sooner than Kronecker's substitution would.
func (r Ring) mulSmall(f, g nat.Nat) (nat.Nat, bool) {
	const leastTerms, leastWidth = 128, 24
	terms, largest := min(f.Len(), g.Len()), float64(r.M-1)
	if terms < leastTerms || r.width(terms) < leastWidth || float64(terms)*largest*largest*(1+0x1p-40) >= ntt.SmallBound {
		return nat.Nat{}, false
	}
	return r.S.MulSmall(f, g)
}

// Inverse returns 1/f modulo x^n, given the inverse of its constant term.
//
// If g is the inverse modulo x^h, then f·g = 1 + e·x^h for some e, and g − g·e·x^h
// is the inverse modulo x^(2h).
func (r Ring) Inverse(f nat.Nat, n int64, constant uint64) nat.Nat {
	if n == 1 {
		return nat.Word(constant)
	}
	r = r.open()
	defer r.S.Close()
	h := (n + 1) / 2
	g := r.Inverse(f, h, constant)
	e := r.Mul(f, g, h, n)
	r.S.Set(&e, r.Mul(g, e, 0, n-h))
	r.S.Set(&e, r.Sub(nat.Nat{}, e))
	return r.S.Keep(r.S.AddAt(g, e, h))
}

// width returns the bits in a sum of so many products of two residues.
func (r Ring) width(terms int64) int64 {
	var bound [3]uint64
	bound[1], bound[0] = bits.Mul64(r.M-1, r.M-1)
	bound[2] = limb.Mul1(bound[:2], bound[:2], uint64(terms), 0)
	return nat.FromWords(bound[:]).BitLen()
}

// packBoth keeps a square a square.
func (r Ring) packBoth(f, g nat.Nat, width int64) (x, y nat.Nat) {
	r.S.Require(2 * float64(f.Len()+g.Len()) * float64(width))
	if x = r.pack(f, width); f.Span().Same(g.Span()) {
		return x, r.S.Share(x)
	}
	return x, r.pack(g, width)
}

// pack returns f(2^width).
func (r Ring) pack(f nat.Nat, width int64) nat.Nat {
	if width == 64 {
		return r.S.Share(f)
	}
	z := r.S.Alloc(nat.LimbsFor(f.Len() * width))
	eachBlock(r.S, f.Len(), 1+nat.LimbsFor(width), []storage.Span{z, f.Span()}, func(b *block) {
		coefficients := b.read(f, b.lo, b.hi)
		b.write(z, b.lo*width/64, nat.LimbsFor(b.hi*width), func(z []uint64) { limb.Spread(z, coefficients, uint(width)) })
	})
	return r.S.Finish(z)
}

// unpack returns the residues of n slots of x, from bit at up.
func (r Ring) unpack(x nat.Nat, at, width, n int64) nat.Nat {
	z := r.S.Alloc(n)
	eachBlock(r.S, n, 1+nat.LimbsFor(width), []storage.Span{z, x.Span()}, func(b *block) {
		first := at + b.lo*width
		slots := b.read(x, first/64, nat.LimbsFor(at+b.hi*width)+1)
		b.write(z, b.lo, b.hi, func(z []uint64) { limb.ModFields(z, slots, uint(first%64), uint(width), r.M) })
	})
	return r.S.Finish(z)
}
