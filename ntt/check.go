package ntt

// A sum that touches the disk is compared with the sum of the products of its
// factors' residues modulo a prime. The residues are taken as the words pass through
// memory anyway, so the check moves nothing. It covers all the coefficients, also
// where only some are wanted.
//
// A sum that wraps around is right only modulo B^N − 1, where B = 2^64, so its prime
// must divide that. Such a prime cannot tell words apart that lie an even distance
// from each other, but misplaced words are what storage's checksums find. Damage to
// the transform does show: it changes whole coefficients by multiples of the other
// primes, and those are unrelated to this one.

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// ErrWrongResult says that a result failed its check, so that the memory or the disk is at fault.
var ErrWrongResult = errors.New("a result failed its check")

const (
	wholePrime   = 1<<62 - 57     // B has an order above 2^47
	wrappedPrime = 67280421310721 // divides B + 1, and N is even
)

// checkModulus reduces long numbers modulo a prime below 2^62.
type checkModulus struct {
	kernel.Modulus
	once    sync.Once
	weights [256]uint64 // B^i
	step    uint64      // the next power
}

func (m *checkModulus) build(prime uint64) *checkModulus {
	m.once.Do(func() {
		m.P, m.step = prime, 1
		for i := range m.weights {
			m.weights[i], m.step = m.step, bits.Rem64(m.step, 0, prime)
		}
	})
	return m
}

// residue returns words·B^at modulo the prime.
func (m *checkModulus) residue(words []uint64, at int64) (sum uint64) {
	weight := m.Pow(m.weights[1], uint64(at))
	for block := range slices.Chunk(words, len(m.weights)) {
		sum, weight = (sum+m.Mul(m.weigh(block), weight))%m.P, m.Mul(weight, m.step)
	}
	return sum
}

// weigh adds up four products at a time, which cannot overflow two words.
func (m *checkModulus) weigh(block []uint64) uint64 {
	var top, hi, lo, c uint64
	weights := m.weights[:len(block)]
	for ; len(block) >= 4 && len(weights) >= 4; block, weights = block[4:], weights[4:] {
		h, l := bits.Mul64(block[0], weights[0])
		h, l = addProduct(h, l, block[1], weights[1])
		h, l = addProduct(h, l, block[2], weights[2])
		h, l = addProduct(h, l, block[3], weights[3])
		lo, c = bits.Add64(lo, l, 0)
		hi, c = bits.Add64(hi, h, c)
		top, _ = bits.Add64(top, 0, c)
	}
	_, hi = bits.Div64(top, hi, m.P)
	for i, w := range block {
		hi, lo = addProduct(hi, lo, w, weights[i])
	}
	return bits.Rem64(hi, lo, m.P)
}

func addProduct(hi, lo, x, y uint64) (uint64, uint64) {
	h, l := bits.Mul64(x, y)
	lo, c := bits.Add64(lo, l, 0)
	hi, _ = bits.Add64(hi, h, c)
	return hi, lo
}

// checker gathers the residues of one job.
type checker struct {
	*checkModulus
	factors []atomic.Uint64 // by buffer
}

func (j *job) newChecker() *checker {
	c := &checker{factors: make([]atomic.Uint64, len(j.factors))}
	if slices.ContainsFunc(j.sums, func(out output) bool { return j.longestTerm(&out) > j.words() }) {
		c.checkModulus = j.wrapped.build(wrappedPrime)
	} else {
		c.checkModulus = j.whole.build(wholePrime)
	}
	return c
}

// see takes in the words of a factor from the given one on. Threads may call it at once.
func (c *checker) see(buffer int, words []uint64, at int64) {
	residue, sum := c.residue(words, at), &c.factors[buffer]
	for old := sum.Load(); !sum.CompareAndSwap(old, (old+residue)%c.P); {
		old = sum.Load()
	}
}

// seeAll takes in a whole factor.
func (j *job) seeAll(c *checker, buffer int, x storage.Span) error {
	const piece = 1 << 16
	at := int64(0)
	return x.Visit(storage.ReadOnly, func(words []uint64) error {
		j.each(ceilDiv(len(words), piece), func(_, i int) {
			c.see(buffer, words[i*piece:min((i+1)*piece, len(words))], at+int64(i*piece))
		})
		at += int64(len(words))
		return j.ctx.Err()
	})
}

// value returns the residue of the coefficients that a series of runs has added up:
// their words and their carries, less the excess of the last carry (see format.go).
func (c *checker) value(f *format, runs []run) (sum uint64) {
	for i, r := range runs {
		sum = (sum + r.residue + c.residue(r.carry[:], f.wordsIn(r.next))) % c.P
		if i == len(runs)-1 {
			sum = (sum + c.P - c.residue(f.carry[:], f.wordsIn(r.next))) % c.P
		}
	}
	return sum
}

// compare fails unless a sum of terms is congruent to value.
func (c *checker) compare(value uint64, terms []term) error {
	var sum uint64
	for _, t := range terms {
		product := c.Mul(c.factors[t.X].Load(), c.factors[t.Y].Load())
		if t.Negative {
			product = c.P - product
		}
		sum = (sum + product) % c.P
	}
	if value%c.P != sum {
		return fmt.Errorf("%w: a product is wrong modulo a prime; suspect the memory or the disk", ErrWrongResult)
	}
	return nil
}
