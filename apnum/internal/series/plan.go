package series

import (
	"math"
	"math/bits"
	"slices"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

const (
	leafBits       = 64 * 192 // about the length of the longest T that Horner's rule makes
	leastBlockBits = 64 * 512 // a shorter block is not worth its division
	blockPerBit    = 1.3      // how long a block's numbers may be, for each bit of its precision
)

// A node is the terms from lo on, up to 2^level leaves of them.
type node struct {
	lo    int64
	level int
}

// A plan says how a sum is cut up. Its terms, leaves and blocks follow from the
// series and the precision alone, so a job resumes under any settings.
type plan struct {
	Series            // with the factor Q in A if it is undivided
	weight Polynomial // A as it was given
	prec   int64
	terms  int64
	tail   ball.Bound // see Series.tail
	unit   int64      // terms in a leaf
	blocks []node

	precisions []int64 // that the terms need from each multiple of cell on
	cell       int64

	width       width // of a stretch that has all its common factors
	levels      []level
	atOnceLimbs int64 // the longest T whose join fits in memory
}

// A width is about the bits that a term adds to each number of a stretch, X aside.
type width struct{ p, q, t float64 }

func (w width) total() float64 { return w.p + w.q + w.t + 1 }

func (w width) less(bits float64) width {
	return width{max(w.p-bits, 0), max(w.q-bits, 0), max(w.t-bits, 0)}
}

// plan prepares the sum of so many terms, or of all if that is 0.
func (s Series) plan(a ball.Arith, terms int64) *plan {
	if s.X.IsZero() {
		s.X = ball.Int(1)
	}
	weight := s.A.merged()
	if s.Undivided {
		s.A = s.A.Mul(s.Q)
	}
	s.A, s.P, s.Q = s.A.merged(), s.P.merged(), s.Q.merged()
	p := &plan{Series: s, weight: weight, prec: a.Prec, terms: terms, atOnceLimbs: a.S.Concurrency(2)}
	size := s.sizes()
	if terms == 0 {
		p.terms, p.tail = s.termsFor(size, a.Prec)
	}
	if p.terms > MaxTerms {
		nat.Check(errTerms)
	}
	if pole := s.Q.firstRoot(); pole != 0 && pole <= p.terms {
		nat.Check(nat.ErrDivisionByZero)
	}
	n := float64(p.terms)
	logP, logQ, twosP, twosQ := size.p.sizeOfProduct(p.terms)/n, size.q.sizeOfProduct(p.terms)/n, size.p.twos(), size.q.twos()
	p.width = width{logP - twosP, logQ - twosQ, max(logP, logQ) - min(twosP, twosQ)}.less(0)

	longest := int64(max(leafBits/(max(logP, logQ, 1)+p.bitsOfX()), 1))
	height := bits.Len64(uint64((p.terms - 1) / longest))
	p.unit = (p.terms-1)>>height + 1
	p.choosePrecisions(size, height)
	p.chooseBlocks()
	p.chooseLevels(a.S)
	return p
}

func (p *plan) bitsOfX() float64 { return float64(max(p.X.Abs.BitLen()-1, -p.X.Exp)) }

// end returns the term after the last of a node.
func (p *plan) end(n node) int64 { return min(n.lo+p.unit<<n.level, p.terms+1) }

func (p *plan) halves(n node) [2]node {
	left := node{n.lo, n.level - 1}
	return [2]node{left, {p.end(left), left.level}}
}

// limbs returns about the length of a node's T, if it keeps its common factors.
func (p *plan) limbs(n node) int64 {
	return int64(min(float64(p.end(n)-n.lo)*(p.width.t+p.bitsOfX()), 2*float64(p.prec)) / 64)
}

// choosePrecisions takes from each term's precision the bits by which it, and all
// later terms, fall short of the largest.
func (p *plan) choosePrecisions(size *sizes, height int) {
	const cellBits, leastBits = 8, 64
	p.cell = p.unit << max(height-cellBits, 0)
	guard := int64(16 + bits.Len64(uint64(p.terms)))
	if p.prec == exact || height == 0 {
		p.cell, p.precisions = p.terms, []int64{min(p.prec+guard, exact)}
		return
	}
	largest := make([]float64, (p.terms-1)/p.cell+1)
	later := size.term(p.terms)
	for i := range slices.Backward(largest) {
		later = max(later, size.term(1+int64(i)*p.cell))
		largest[i] = later
	}
	for _, size := range largest {
		p.precisions = append(p.precisions, max(p.prec-int64(largest[0]-size), leastBits)+guard)
	}
}

// precisionFrom returns the precision that the terms from k on need.
func (p *plan) precisionFrom(k int64) int64 {
	if k > p.terms {
		return 64
	}
	return p.precisions[(k-1)/p.cell]
}

// from returns a with that precision.
func (p *plan) from(a ball.Arith, k int64) ball.Arith { return a.At(p.precisionFrom(k)) }

// chooseBlocks makes each block as long as its precision allows. Joining two blocks
// costs about as much as a division of twice their length, so it pays up to there.
func (p *plan) chooseBlocks() {
	const levelsUncancelled = 4
	for n := (node{lo: 1}); n.lo <= p.terms; n = (node{lo: p.end(n)}) {
		room := max(blockPerBit*float64(p.precisionFrom(n.lo)), leastBlockBits)
		for ; p.end(n) <= p.terms; n.level++ {
			terms := p.end(node{n.lo, n.level + 1}) - n.lo
			if math.Floor(float64(terms)*p.width.less(p.commonBits(terms>>levelsUncancelled)).t) > room {
				break
			}
		}
		p.blocks = append(p.blocks, n)
	}
}
