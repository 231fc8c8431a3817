package apnum

import (
	"fmt"
	"iter"

	"github.com/bigspill/bigspill/apnum/internal/bernoulli"
	"github.com/bigspill/bigspill/apnum/try"
)

// Bernoulli yields k and the Bernoulli number B_k for each k from first to last
// inclusive, in order. B_1 is −1/2, and the caller owns each value. After a failure
// it yields one value that carries the error, and ends.
//
// Neighbouring indices share most of the work, which uses every thread. For a single
// large index, and for residues and jobs, see package bern.
func (e *Engine) Bernoulli(first, last int64) iter.Seq2[int64, Rat] {
	return func(yield func(int64, Rat) bool) {
		var block []Rat // from the next even index on
		defer func() {
			for _, b := range block {
				b.Release()
			}
		}()
		for k := first; k <= last; k++ {
			var b Rat
			switch {
			case k == 0:
				b = e.Int(1).Rat()
			case k == 1:
				b = e.CoprimeRat(e.Int(-1), e.Int(2))
			case k%2 == 1:
				b = e.Int(0).Rat()
			default:
				if len(block) == 0 {
					block = e.bernoulliBlock(k, last)
				}
				b, block = block[0], block[1:]
			}
			if failed := b.Err() != nil; !yield(k, b) || failed || k == last {
				return
			}
		}
	}
}

// bernoulliBlock returns the numbers at some even indices from first on, or one failure.
func (e *Engine) bernoulliBlock(first, last int64) (block []Rat) {
	err := e.run(func(c call) {
		require(first > 0, "a negative index")
		if first > bernoulli.MaxIndex {
			try.Check(fmt.Errorf("%w: tables stop at the index 2^35", ErrTooLarge))
		}
		n := min(bernoulli.BlockLen(first, e.cfg.Memorythreshold/2), (last-first)/2+1)
		cacheWords := min(e.cfg.CacheL2size/8/2, e.cfg.Memorythreshold/8/e.cfg.NProcessors)
		for _, b := range bernoulli.Block(c.Scope, first, n, cacheWords, e.pi.approx) {
			block = append(block, c.outRat(fraction{num: b.Num, den: b.Den}))
		}
	})
	if err != nil {
		return []Rat{{num: failed(e, err)}}
	}
	return block
}
