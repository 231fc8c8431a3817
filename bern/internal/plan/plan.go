// Package plan decides how to compute B_k, and estimates what that costs.
//
// Let N be the numerator's magnitude and D the denominator. Residues at the
// primes below some bound, or at their squares, give N modulo their product M. The formula
// N = 2·D·k!·ζ(k)/(2π)^k gives N/M to within a small fraction. The residues cost
// the square of their bits, and the Euler product for ζ(k) grows exponentially
// with the bits that they leave, so the cheapest plan uses both.
//
// The Euler number E_k is planned alike, with D = 1 and N = 2·k!·β(k + 1)/(π/2)^(k+1).
// Dirichlet's β(s) is the Euler product with the signs χ(q) = ±1 ≡ q (mod 4), and χ(2) = 0.
package plan

import (
	"math"
	"math/bits"
	"time"
)

// A Plan fixes every unit of work for one even k ≥ 2. It can be stored as JSON
// and carried out by any engine.
type Plan struct {
	Sequence      Sequence `json:",omitempty"`
	K             int64
	NumeratorBits int64 // N < 2^NumeratorBits

	PrimeBound  uint64  // residues are taken at the primes below it that do not divide D
	SquareBound uint64  // at those below this one too, the modulus is p²
	ThinFrom    uint64  // from here on, a unit leaves out the primes that have no bit slices,
	ThinShare   float64 // but no more than this share of its primes
	UnitWidth   uint64  // unit i has those from i·UnitWidth up to the next unit
	GCD         bool    // whether they are joined by extended GCDs

	Zeta Zeta // zero if residues give all of N

	Grain    int64 // bits in the shortest result that is worth a checkpoint
	Interval time.Duration

	// Shard i has the units from UnitCuts[i] up to UnitCuts[i+1], and the Euler
	// factors from EulerCuts[i] up to EulerCuts[i+1].
	UnitCuts  []int64
	EulerCuts []uint64
}

// Zeta fixes an evaluation of |B_K| or |E_K| by the Euler product.
type Zeta struct {
	Sequence  Sequence `json:",omitempty"`
	K         int64
	Accuracy  int64  // the relative error is below 2^−Accuracy
	Precision int64  // bits that the arithmetic carries
	Split     uint64 // from this prime on, products of two terms are negligible
	Cutoff    uint64 // from this number on, the terms themselves are
}

// Margin is how many bits of N/M are computed after the point.
const Margin = 8

// NewZeta returns the evaluation with the given accuracy.
//
// The neglected terms take half of the allowed error. Rounding takes far less:
// about 64·(k + Cutoff) units of 2^−Precision. The balls that do the work confirm it.
func (s Sequence) NewZeta(k, accuracy int64) Zeta {
	z := Zeta{Sequence: s, K: k, Accuracy: accuracy}
	z.Cutoff = tailCutoff(z.Exponent(), float64(accuracy+1))
	z.Precision = accuracy + 16 + int64(bits.Len64(uint64(k)+z.Cutoff))
	z.Split = min(tailCutoff(z.Exponent(), float64(z.Precision/2+2)), z.Cutoff)
	return z
}

// Exponent returns the s of the terms q^−s.
func (z Zeta) Exponent() int64 {
	if z.Sequence == Euler {
		return z.K + 1
	}
	return z.K
}

// IsBrief reports whether the evaluation is over in a moment, so that it needs no progress.
func (z Zeta) IsBrief() bool { return z.Precision < 1<<18 }

// TermBits returns about how many bits of q^−s lie within the precision.
func (z Zeta) TermBits(q float64) float64 {
	return max(float64(z.Precision)-float64(z.Exponent())*math.Log2(q), 0)
}

// WithShare returns the plan in which residues give a share, from 0 to 1, of the
// numerator's bits. The denominator has denominatorBits bits.
func (s Sequence) WithShare(k, denominatorBits int64, share float64) Plan {
	if share == 0 {
		return s.WithBound(k, denominatorBits, 0)
	}
	return s.WithBound(k, denominatorBits, primeBoundFor(share*float64(s.numeratorBits(k, denominatorBits))+float64(denominatorBits)))
}

func (s Sequence) numeratorBits(k, denominatorBits int64) int64 {
	log2, slack := s.LogMagnitude(k)
	return int64(math.Ceil(log2+slack)) + denominatorBits
}

// WithBound returns the plan that takes residues at the primes below bound.
func (s Sequence) WithBound(k, denominatorBits int64, bound uint64) Plan {
	p := Plan{Sequence: s, K: k, NumeratorBits: s.numeratorBits(k, denominatorBits), PrimeBound: bound, UnitWidth: 1}
	modulusBits := max(int64(logPrimorial(bound))-denominatorBits, 0)
	if left := p.NumeratorBits - modulusBits; left > 0 {
		p.Zeta = s.NewZeta(k, left+Margin)
	}
	return p
}

// TakeSquares makes p² the modulus for the primes below bound, and leaves out the
// largest primes, for as many bits as that gains.
func (p *Plan) TakeSquares(bound uint64, denominatorBits int64) {
	if gain := logPrimorial(bound) - float64(denominatorBits); gain > 0 && p.K > 2 && bound <= p.PrimeBound {
		p.SquareBound, p.PrimeBound = bound, max(primeBoundFor(logPrimorial(p.PrimeBound)-gain), bound)
	}
}

// leastThin and longestUnit keep the lengths of a thinned unit's primes within 1% of each other.
const (
	leastThin   = 1 << 20
	longestUnit = 1 << 16 // its primes and its product tree are on the Go heap
)

// Thin lets the units from some prime on leave out a share of their primes, and
// adds larger primes for as many bits as that may lose. Squares are taken first.
func (p *Plan) Thin(from uint64, share float64) {
	if from = max(from, p.SquareBound, leastThin); from < p.PrimeBound {
		lost := 1.01 * share
		p.ThinFrom, p.ThinShare = from, share
		p.PrimeBound = primeBoundFor((logPrimorial(p.PrimeBound) - lost*logPrimorial(from)) / (1 - lost))
	}
}

// MayLeaveOut returns how many of its primes a unit may leave out.
func (p *Plan) MayLeaveOut(unit int64, primes int) int {
	if p.UnitStart(unit) < p.ThinFrom {
		return 0
	}
	return int(p.ThinShare * float64(primes))
}

// ModulusBits returns about how long the product of the moduli is, for the primes below bound.
func (p *Plan) ModulusBits(bound uint64) float64 {
	return (float64(bound+min(bound, p.SquareBound)) - p.ThinShare*float64(bound-min(bound, p.ThinFrom))) / math.Ln2
}

// UsesResidues reports whether the plan takes any residues.
func (p *Plan) UsesResidues() bool { return p.PrimeBound > 0 }

// UsesZeta reports whether the plan evaluates the Euler product.
func (p *Plan) UsesZeta() bool { return p.Zeta.Precision > 0 }

// Share returns the share of the numerator's bits that residues give.
func (p *Plan) Share() float64 {
	if !p.UsesZeta() {
		return 1
	}
	return 1 - float64(p.Zeta.Accuracy-Margin)/float64(p.NumeratorBits)
}

// Units returns the number of units of residues.
func (p *Plan) Units() int64 { return int64((p.PrimeBound + p.UnitWidth - 1) / p.UnitWidth) }

// UnitStart returns where a unit starts, which is where the one before it ends.
func (p *Plan) UnitStart(unit int64) uint64 { return min(uint64(unit)*p.UnitWidth, p.PrimeBound) }

// Shards returns the number of shards.
func (p *Plan) Shards() int { return len(p.UnitCuts) - 1 }

// Divide sizes the units and checkpoints, and cuts the work into shards of equal cost.
func (p *Plan) Divide(m *Model, shards int) {
	const (
		unitSeconds = 10
		shortUnit   = 1 << 12 // below which its overhead shows
	)
	if p.UsesResidues() {
		top := float64(p.PrimeBound)
		affordable := unitSeconds / max(m.Residue(top), m.ResidueSquared(float64(p.SquareBound))) * math.Log(top)
		even := min(max(top/256, shortUnit), top/float64(16*shards))
		p.UnitWidth = uint64(max(min(even, affordable, longestUnit), 64))
	}
	p.Grain = min(1<<27, max(p.NumeratorBits/256, 1<<10))
	p.Interval = 20 * time.Second
	if p.NumeratorBits < 1<<27 {
		p.Interval = time.Duration(max(p.NumeratorBits, 1<<20)) * 4 // 65 ms at k = 10^6
	}
	p.UnitCuts = cut(0, p.Units(), shards, func(unit int64) float64 { return m.Residues(p, p.UnitStart(unit)) })
	p.EulerCuts = cut(0, p.Zeta.Cutoff, shards, func(q uint64) float64 { return m.Euler(p.Zeta, 0, q) })
}

// cut divides the range from lo to hi into parts of equal cost, given the cost
// of everything below a point.
func cut[T int64 | uint64](lo, hi T, parts int, costBelow func(T) float64) []T {
	cuts := []T{lo}
	for i := 1; i < parts; i++ {
		goal := costBelow(hi) * float64(i) / float64(parts)
		for above := hi; lo < above; {
			if middle := lo + (above-lo)/2; costBelow(middle) < goal {
				lo = middle + 1
			} else {
				above = middle
			}
		}
		cuts = append(cuts, lo)
	}
	return append(cuts, hi)
}
