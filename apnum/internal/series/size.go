package series

import (
	"math"
	"math/bits"
)

// This file estimates sizes, as binary logarithms. A factor that is 0 counts as 1.

// sizes estimates the terms of a series.
type sizes struct {
	a, p, q Polynomial // at ε = 0
	x       float64
}

func (s Series) sizes() *sizes {
	return &sizes{s.A.atZero(), s.P.atZero(), s.Q.atZero(), s.X.Log2()}
}

// ratios returns the size of the product of the first n ratios.
func (s *sizes) ratios(n int64) float64 {
	return float64(n)*s.x + s.p.sizeOfProduct(n) - s.q.sizeOfProduct(n)
}

// term returns the size of term k.
func (s *sizes) term(k int64) float64 { return s.a.sizeAt(k) - s.q.sizeAt(k) + s.ratios(k-1) }

// sizeAt returns the size of p(k).
func (p *Polynomial) sizeAt(k int64) float64 {
	size := p.sizeOfConstants()
	for _, l := range p.lines {
		size += float64(l.power) * math.Log2(max(math.Abs(float64(l.a*k+l.b)), 1))
	}
	for _, c := range p.curves {
		size += c.sizeAt(k)
	}
	return size
}

func (p *Polynomial) sizeOfConstants() (size float64) {
	for i := range p.constants {
		size += p.constants[i].log2()
	}
	return size
}

// twos returns about how often 2 divides a value of p.
func (p *Polynomial) twos() (twos float64) {
	for _, c := range p.constants {
		if !c.isZero() {
			twos += float64(c.twos())
		}
	}
	for _, l := range p.lines {
		shared := bits.TrailingZeros64(uint64(l.a | l.b))
		twos += float64(l.power * (int64(shared) + l.a>>shared&1))
	}
	return twos
}

// leading returns the degree of p and the size of its leading coefficient.
func (p *Polynomial) leading() (degree int64, size float64) {
	size = p.sizeOfConstants()
	for _, l := range p.lines {
		degree, size = degree+l.power, size+float64(l.power)*math.Log2(math.Abs(float64(l.a)))
	}
	for _, c := range p.curves {
		degree, size = degree+int64(len(c)-1), size+c[len(c)-1].log2()
	}
	return degree, size
}

// sizeOfProduct returns the size of p(1)⋯p(n).
func (p *Polynomial) sizeOfProduct(n int64) float64 {
	size := float64(n) * p.sizeOfConstants()
	for _, l := range p.lines {
		size += float64(l.power) * l.sizeOfProduct(float64(n))
	}
	for _, c := range p.curves {
		size += c.sizeOfProduct(n)
	}
	return size
}

// sizeOfProduct uses (1+c)⋯(n+c) = Γ(n+1+c)/Γ(1+c), in the form that has no pole.
func (l line) sizeOfProduct(n float64) float64 {
	logGamma := func(x float64) float64 {
		log, _ := math.Lgamma(x)
		return log
	}
	var log float64
	switch c := float64(l.b) / float64(l.a); {
	case math.Abs(c) > 1024*n && n > 0: // the logarithms would cancel
		log = n * math.Log(math.Abs(c+(n+1)/2))
	case n+c < 0:
		log = logGamma(-c) - logGamma(-c-n)
	case c < 0 && l.b%l.a == 0:
		log = logGamma(-c) + logGamma(n+1+c)
	default:
		log = logGamma(n+1+c) - logGamma(1+c)
	}
	return log*math.Log2E + n*math.Log2(math.Abs(float64(l.a)))
}

func (c curve) sizeAt(k int64) float64 {
	var value integer
	value.setValue(c, k)
	return value.log2()
}

// sizeOfProduct sums runs of 2h values by Simpson's rule, with h growing along.
func (c curve) sizeOfProduct(n int64) (size float64) {
	const valuesPerStep = 32
	last := c.sizeAt(0)
	for k := int64(0); k < n; {
		h := min(k/valuesPerStep, (n-k)/2)
		if h == 0 {
			k++
			last = c.sizeAt(k)
			size += last
			continue
		}
		first, middle := last, c.sizeAt(k+h)
		k += 2 * h
		last = c.sizeAt(k)
		size += float64(h)/3*(first+4*middle+last) + (last-first)/2
	}
	return size
}
