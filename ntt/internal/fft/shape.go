package fft

import (
	"math"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/bigspill/bigspill/config"
)

// MaxTerms is the most terms that a sum may have.
const MaxTerms = 64

const (
	leastBits, mostBits = 12, 20
	// So many digits fill whole words, and each quarter of a transform has a multiple of them.
	granule = 64
)

// A Transformer holds the routines and the twiddles of one engine. Its methods may be
// called from many goroutines.
type Transformer struct {
	*routines
	cacheBytes int64 // of L1
	mostLog    int

	once     sync.Once
	cuts     [mostBits + 1]*cut
	last     *table // for the last two nodes
	growing  sync.Mutex
	twiddles atomic.Pointer[table]
}

// New returns a transformer for resolved settings. Its twiddles grow with the longest
// transform, up to 1/128 of Ramsize.
func New(cfg config.Config) *Transformer {
	slots := min(cfg.Ramsize/128/(8*planes), mostSlots)
	return &Transformer{routines: routinesFor(cfg.Kernel), cacheBytes: cfg.CacheL1size, mostLog: bits.Len64(uint64(slots)) + 1}
}

// A Shape is the length of a transform and the size of its digits. The zero Shape is none.
type Shape struct {
	leaf     *leaf
	log      int // a transform has as many digits as 2^log leaves have doubles
	bits     int
	groupLog int
}

// IsZero reports whether s is no shape.
func (s Shape) IsZero() bool { return s.leaf == nil }

// size returns the doubles in a node of 2^log leaves.
func (s Shape) size(log int) int { return 2 * s.leaf.size << log }

func (s Shape) digits() int { return s.size(s.log) }

// Words returns the N for which products are modulo 2^(64·N) − 1. It is even.
func (s Shape) Words() int64 { return int64(s.digits() / granule * s.bits) }

// Length returns the words that a transform takes. The last node lies behind the digits.
func (s Shape) Length() int64 { return int64(s.digits() + s.size(s.groupLog)) }

// leastLog is the log of the smallest complex node, which has four leaves for each lane.
func (r *routines) leastLog() int { return 1 + bits.Len(uint(r.lanes)) }

// Choose returns the cheapest shape of at least so many words, and of at most the given
// Length, for shorter factors with so many words between them.
func (t *Transformer) Choose(words, overlap, longest int64) (best Shape) {
	seconds := math.Inf(1)
	if words > longest/3 || overlap > MaxTerms*longest {
		return best
	}
	// Shorter transforms take longer digits, so a guess for the fewest digits serves all.
	most := min(mostBits, (57-bits.Len64(uint64((words+1)*(overlap+1)))/2-8)/2)
	for i := range t.leaves {
		s := Shape{leaf: &t.leaves[i], groupLog: t.leastLog()}
		leaves := (granule*words + int64(most*2*s.leaf.size) - 1) / int64(most*2*s.leaf.size)
		least := max(s.groupLog+1, bits.TrailingZeros(4*granule)-bits.TrailingZeros(uint(2*s.leaf.size)))
		for s.log = max(least, bits.Len64(uint64(max(leaves, 1)-1))); s.log <= t.mostLog && s.Length() <= longest; s.log++ {
			cost := t.Seconds(s)
			if cost >= seconds {
				break
			}
			if s.bits = max(leastBits, (granule*int(words)+s.digits()-1)/s.digits()); s.suits(overlap) {
				best, seconds = s, cost
			}
		}
	}
	return best
}

// Seconds estimates a product on one thread of a typical processor.
func (t *Transformer) Seconds(s Shape) float64 {
	// The weights are instructions for a vector of AVX2.
	const perLevel, perLeafWord, fixed, perLevelOutOfCache = 5.3, 2, 26, 6
	const nearLog, farLog = 15, 21 // of the digits that the nearer caches hold, and the last one
	log := bits.Len(uint(s.digits()))
	outside := max(log-nearLog, 0) + 2*max(log-farLog, 0)
	return t.pace * float64(s.Length()) * (perLevel*float64(s.log) + float64(perLeafWord*s.leaf.size+fixed+perLevelOutOfCache*outside))
}
