package ntt

// The bound. Cut x and y into coefficients below 2^b. A coefficient of their
// cyclic convolution is a sum of as many products as the shorter of them has
// coefficients. So if the shorter factors of all the terms of a sum have t
// coefficients between them, each coefficient of the sum lies strictly between
// ±t·2^(2b). Its residues fix it, sign included, when that is at most
// (1 − 2^-20)·M/2, where M is the product of the primes. The margin keeps the top
// mixed-radix digit away from ±p/2, whatever the lower ones are.

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/ntt/internal/fft"
	"github.com/bigspill/bigspill/ntt/internal/kernel"
)

// ErrTooLong says that no transform of the needed length fits the settings. The
// caller can cut its operands and try again.
var ErrTooLong = errors.New("product too long for one transform")

// shape is the length of a transform and the format of its coefficients. A transform in
// doubles has only the last field.
type shape struct {
	format *format
	leaf   *kernel.Leaf
	log    int // of the number of leaves

	fourier fft.Shape
}

func (s shape) isFourier() bool { return !s.fourier.IsZero() }

func (s shape) root() node { return node{0, s.log} }

// length returns the number of coefficients.
func (s shape) length() int64 { return int64(s.leaf.Size) << s.log }

// words returns the number of words that the coefficients fill.
func (s shape) words() int64 {
	if s.isFourier() {
		return s.fourier.Words()
	}
	return s.format.wordsIn(s.length())
}

// transformWords returns the words that the whole transform of one number takes.
func (s shape) transformWords() int64 {
	if s.isFourier() {
		return s.fourier.Length()
	}
	return int64(s.format.Primes) * s.length()
}

// holds reports whether the shorter factors of a sum may have so many words between them.
func (s shape) holds(overlap int64) bool {
	if s.isFourier() {
		return s.fourier.Holds(overlap)
	}
	return s.format.holds(overlap)
}

// capacity returns the greatest t for the bound above.
func capacity(f kernel.Format) int64 {
	t := math.Ldexp(1-0x1p-19, -16*f.Bytes-1) // the wider margin covers rounding
	for i := range f.Primes {
		t *= float64(prime(i))
	}
	return int64(t)
}

// A Plan is a transform length N, in words, for products modulo 2^(64·N) − 1.
// Several goroutines may call Convolve at once, but not along with Keep or Release.
type Plan struct {
	m *Multiplier
	shape
	kept []kept
}

// Plan returns the cheapest plan of at least the given length. In each sum that
// it will make, the shorter factors of the terms must have at most overlap words
// between them.
func (m *Multiplier) Plan(words, overlap int64) (*Plan, error) {
	if words < 0 || overlap < 0 {
		return nil, fmt.Errorf("ntt: negative length in Plan(%d, %d)", words, overlap)
	}
	// No number-theoretic transform comes near one in doubles that fits in the caches.
	const surelyFaster = 1 << 17
	var fourier shape
	if m.fft != nil {
		fourier.fourier = m.fft.Choose(words, overlap, m.longestFourier())
	}
	if fourier.isFourier() && fourier.transformWords() <= surelyFaster {
		return &Plan{m: m, shape: fourier}, nil
	}
	plan, err := m.planAmong(m.formats, words, overlap)
	if err == nil && fourier.isFourier() && m.processorSeconds(fourier) < m.shapeSeconds(plan.shape) {
		plan.shape = fourier
	}
	return plan, err
}

func (m *Multiplier) planAmong(formats []*format, words, overlap int64) (*Plan, error) {
	best, leastCost := shape{}, math.Inf(1)
	for _, f := range formats {
		if !f.holds(overlap) || words > 1<<56 {
			continue
		}
		for i := range m.set.Leaves {
			s := shape{format: f, leaf: &m.set.Leaves[i], log: m.leastLog}
			leaves := ceilDiv(f.coefficientsIn(words), int64(s.leaf.Size))
			s.log = max(s.log, bits.Len64(uint64(max(leaves, 1)-1)))
			if cost := m.shapeSeconds(s); s.log <= maxLog && cost < leastCost {
				best, leastCost = s, cost
			}
		}
	}
	if best.format == nil {
		return nil, ErrTooLong
	}
	return &Plan{m: m, shape: best}, nil
}

// Words returns N, which is even.
func (p *Plan) Words() int64 { return p.words() }

// WorkspacePerWord bounds the workspace that a product in memory takes for each of its words.
const WorkspacePerWord = 5

// Workspace bounds the words that Convolve needs to keep off the disk, for so many
// distinct factors and sums, all of them in memory.
func (p *Plan) Workspace(factors, sums int) int64 {
	if p.isFourier() {
		return int64(factors+sums+2) * p.transformWords()
	}
	return int64(factors+sums*p.format.Primes) * (p.length() + p.length()/paddingFraction)
}

func ceilDiv[T int | int64](a, b T) T { return (a + b - 1) / b }
