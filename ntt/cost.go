package ntt

import (
	"context"

	"github.com/bigspill/bigspill/storage"
)

// cost estimates the instructions of one product, shared among its threads. The weights
// are counts for a vector of residues in the AVX2 kernel, and serve the others well enough.
func (m *Multiplier) cost(s shape) float64 {
	const perLevel, perLeafWord, perPrime, fixed = 13, 4, 12, 30
	const sharingPenalty = 1.1 // for residues that pass between the caches of threads
	primes := s.format.Primes
	each := perLevel*s.log + perLeafWord*s.leaf.Size + perPrime*primes + fixed
	cost := float64(primes*each) * float64(s.length())
	threads, abreast := m.threadsFor(s), m.primesAbreast(s)
	switch {
	case m.fitsCache(s):
		return cost / float64(primes) * float64(ceilDiv(primes, abreast))
	case abreast == threads:
		return cost / float64(threads)
	}
	return cost / float64(threads) * sharingPenalty
}

func (m *Multiplier) processorSeconds(s shape) float64 {
	if s.isFourier() {
		return m.fourierSeconds(s.fourier)
	}
	return m.set.Pace * m.cost(s)
}

func (m *Multiplier) diskSeconds(words int64) float64 { return float64(8*words) / m.diskRate }

// shapeSeconds ranks the shapes for a product before its operands are known. What
// the workspace cannot hold is taken to go to the disk and back.
func (m *Multiplier) shapeSeconds(s shape) float64 {
	excess := int64(s.format.Primes+1)*s.length() - m.cfg.Maxblocksize/26*25
	return m.processorSeconds(s) + m.diskSeconds(2*max(excess, 0))
}

// A Cost is an estimate for one product, from the speeds of a typical processor and Diskrate.
type Cost struct {
	Seconds float64 // of arithmetic, on the multiplier's threads
	Traffic int64   // bytes read and written
	Scratch int64   // bytes in files besides the factors and the result
}

// Cost estimates a product of factors of x and y words, or a square if y is 0, of
// which the words from lo up to hi are wanted. It takes the whole budget to be idle,
// and the factors to be in memory if they fit in half of it. It fails with
// [ErrTooLong] if Convolve would.
func (p *Plan) Cost(x, y, lo, hi int64) (Cost, error) {
	const squareShare = 0.7
	if p.isFourier() {
		c := Cost{Seconds: p.m.processorSeconds(p.shape)}
		if y == 0 {
			c.Seconds *= squareShare
		}
		for _, words := range [...]int64{x, y, hi - lo} {
			if words > p.m.cfg.Memorythreshold {
				c.Traffic += 8 * words
			}
		}
		return c, nil
	}
	j, room := p.newJob(context.Background()), p.m.store.IdleRoom()
	d := &demand{job: j, room: room}
	describe := func(words int64, placed bool) operand {
		if words > p.m.cfg.Memorythreshold || placed && 2*(x+y) > room.Shared {
			return operand{words: words}
		}
		if placed {
			d.room.Free -= words
		}
		return operand{words: words, footprint: max(words, 1), placed: placed}
	}
	for i, words := range []int64{x, y} {
		if i == 0 || words > 0 {
			j.addBuffer(storage.Span{}, words, nil)
			d.factors = append(d.factors, describe(words, true))
		}
	}
	j.sums = append(j.sums, output{from: lo, words: hi - lo, terms: []term{{X: 0, Y: len(d.factors) - 1}}})
	j.assignBuffers()
	d.results = append(d.results, describe(hi-lo, false))
	c, ok := d.choose()
	if !ok {
		return Cost{}, ErrTooLong
	}
	if y == 0 {
		c.arithmetic -= (1 - squareShare) * j.processorSeconds(p.shape)
	}
	return Cost{c.arithmetic, 8 * c.traffic, 8 * c.scratch}, nil
}
