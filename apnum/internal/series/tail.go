package series

import (
	"fmt"
	"math"
	"sort"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// The terms from N on are bounded by a geometric series.
//
// Put k = N + m, and write A, P and Q as polynomials in m, with coefficients aᵢ, pᵢ
// and qᵢ. Suppose that all the qᵢ have one sign, which is so for any large N. Then
// for m ≥ 0, |Q| is Σ |qᵢ|·mⁱ, and so at least |q₀|. And |X·P/Q| is at most r, the
// largest of the |X·pᵢ/qᵢ|. Let R be the product of the ratios before term N. Then
// term N + m is at most |R|·rᵐ·Σ |aᵢ|·mⁱ/|q₀|.
//
// If r < 1, the sum over m of mⁱ·rᵐ is at most that of (m+1)⋯(m+i)·rᵐ, which is
// i!/(1−r)^(i+1). So the tail is at most
//
//	|R| · Σ |aᵢ|·i!/(1−r)^(i+1) / |q₀|
//
// R itself comes from the binary splitting, as a ball.

// slowestDecay is the least 1 − r that is accepted.
const slowestDecay = 0x1p-24

// tail returns the bound on the terms from n on, without the factor R. It reports
// false if n is too small for the proof.
func (s Series) tail(n int64) (ball.Bound, bool) {
	a, _ := s.A.magnitudes(n)
	p, _ := s.P.magnitudes(n)
	q, oneSign := s.Q.magnitudes(n)
	if !oneSign || len(p) > len(q) {
		return ball.Bound{}, false
	}
	// The qᵢ were rounded upwards, by much less than this.
	slack := ball.FromFloat64(1 + 0x1p-30).Above()
	var r ball.Bound
	for i := range p {
		r = r.Max(p[i].Mul(s.X.Above()).Mul(slack).Quo(q[i]))
	}
	gap := 1 - r.Float64()
	if !(gap >= slowestDecay) {
		return ball.Bound{}, false
	}
	var sum ball.Bound
	for i := len(a) - 1; i >= 0; i-- {
		sum = sum.Mul(ball.Int(int64(i + 1)).Above()).Add(a[i]).Quo(ball.FromFloat64(gap).Ball().Below())
	}
	return sum.Mul(slack).Quo(q[0]), true
}

// magnitudes returns bounds on the coefficients of p(n + m), in m. If each factor's
// coefficients have one sign, it says so, and then the bounds are tight.
func (p Polynomial) magnitudes(n int64) (product []ball.Bound, oneSign bool) {
	product, oneSign = []ball.Bound{ball.Pow2(0)}, true
	times := func(c curve) {
		next := make([]ball.Bound, len(product)+len(c)-1)
		for i := range c {
			oneSign = oneSign && !c[i].isZero() && c[i].neg == c[0].neg
			magnitude := c[i].above()
			for j, b := range product {
				next[i+j] = next[i+j].Add(b.Mul(magnitude))
			}
		}
		product = next
	}
	for i := range p.constants {
		times(p.constants[i : i+1])
	}
	for _, l := range p.lines {
		for range l.power {
			times(line{l.a, l.a*n + l.b, 1}.curve())
		}
	}
	for _, c := range p.curves {
		times(c.shifted(n))
	}
	return product, oneSign
}

// termsFor returns how many terms leave a tail of about 2^−prec of the largest
// term, and the bound of [Series.tail] on the rest.
func (s Series) termsFor(size *sizes, prec int64) (terms int64, tail ball.Bound) {
	last := s.P.firstRoot()
	if last == 0 {
		size.requireDecay()
	}
	peak := math.Inf(-1)
	for n := int64(1); ; n *= 2 {
		if last != 0 && n > last {
			return last, ball.Bound{}
		}
		if n > MaxTerms {
			nat.Check(errTerms)
		}
		term := size.term(n)
		peak = max(peak, term)
		goal := peak - float64(prec) - 2
		if term > goal {
			continue
		}
		bound, proved := s.tail(n)
		excess := size.ratios(n-1) + float64(bound.Top()) - term // of the tail over its first term
		if !proved || term+excess > goal && !bound.IsZero() {
			continue
		}
		fewer := n/2 + 1 + int64(sort.Search(int(n-n/2-1), func(i int) bool { return size.term(n/2+1+int64(i))+excess <= goal }))
		if b, proved := s.tail(fewer); proved && size.ratios(fewer-1)+float64(b.Top()) <= goal+16 {
			n, bound = fewer, b
		}
		return n - 1, bound
	}
}

var errTerms = fmt.Errorf("%w: the sum would take more than 2^44 terms", storage.ErrTooLarge)

// requireDecay fails unless the terms come to fall at least geometrically.
func (s *sizes) requireDecay() {
	above, p := s.p.leading()
	below, q := s.q.leading()
	if above > below || above == below && s.x+p-q > -4*slowestDecay {
		nat.Check(fmt.Errorf("%w: the series diverges or converges too slowly; the ratio of its terms must tend to less than 1 in size", nat.ErrDomain))
	}
}
