package apnum

import (
	"iter"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/try"
)

// ContinuedFraction yields the terms of x: its floor, and then positive integers of which the
// last is not 1. The caller owns each. After a failure it yields one value that carries the
// error, and ends.
//
// The terms come from the half-GCD in batches of doubling length, so the first few are cheap and
// all of them take about as long as a GCD.
func (x Rat) ContinuedFraction() iter.Seq[Int] {
	return func(yield func(Int) bool) {
		// The last two terms wait, as steps may yet add to one, and a final 1 to the other.
		var earlier, latest Int
		side, started := uint64(0), false
		for i, q := range x.euclidSteps() {
			switch {
			case q.Err() != nil:
				yield(q)
				return
			case latest.v == nil:
				latest = q
			case i == side:
				latest = latest.Add(q)
			case started && !yield(earlier):
				return
			default:
				earlier, latest, side, started = latest, q, i, true
			}
		}
		if n, err := latest.Int64(); started && err == nil && n == 1 {
			yield(earlier.Add(latest))
		} else if !started || yield(earlier) {
			yield(latest)
		}
	}
}

// euclidSteps yields the floor of x, and then the steps of Euclid's algorithm on the rest: which
// number of the pair loses a multiple of the other, and what multiple.
func (x Rat) euclidSteps() iter.Seq2[uint64, Int] {
	return func(yield func(uint64, Int) bool) {
		e, n, b := engineOf(x.num), x.Num(), x.Denom()
		floor, a := n.DivMod(b)
		n.Release()
		defer func() {
			a.Release()
			b.Release()
		}()
		for leading, more := int64(32), yield(0, floor); more; leading *= 2 {
			var log Int
			err := e.run(func(c call) {
				u, v := c.in(a).Abs, c.in(b).Abs
				if more = !u.IsZero() && !v.IsZero(); more {
					steps, u, v := c.EuclidSteps(u, v, min(leading, max(u.Len(), v.Len())))
					a.Release()
					b.Release()
					log, a, b = c.out(steps.Signed()), c.out(u.Signed()), c.out(v.Signed())
				}
			})
			if err == nil && more {
				more, err = replay(e, log, yield)
			}
			if log.Release(); err != nil {
				yield(0, failed(e, err))
				return
			}
			leading = min(leading, 1<<60)
		}
	}
}

// replay yields the steps in a log, and reports whether yield wants more.
func replay(e *Engine, log Int, yield func(uint64, Int) bool) (more bool, err error) {
	bits, err := log.BitLen()
	length, buffer := nat.LimbsFor(bits), make([]uint64, min(nat.LimbsFor(bits), 1<<10))
	for at := int64(0); at < length && err == nil; {
		words := buffer[:min(int64(len(buffer)), length-at)]
		if err = log.ReadWords(words, at); err != nil {
			break
		}
		for _, w := range words {
			q, long := e.word(w/2, false), w >= nat.LongStep
			if at++; long {
				limbs := int64(w-nat.LongStep) / 2
				q, at = log.Bits(64*at, 64*limbs), at+limbs
			}
			if !yield(w%2, q) {
				return false, nil
			}
			if long {
				break
			}
		}
	}
	return true, err
}

// BestApproximation returns the fraction nearest to x whose denominator is at most a bound of 1 or
// more. Of two that are equally near, it takes that with the smaller denominator, or else that
// nearer to 0.
func (x Rat) BestApproximation(bound Int) Rat {
	return engineOf(x.num, bound).computeRat(func(c call) fraction {
		f, most := c.inRat(x), c.in(bound)
		require(most.Sign() > 0, "the bound on the denominator must be at least 1")
		if f.manual {
			f = c.reduce(f)
		}
		if c.Cmp(f.den, most.Abs) > 0 {
			f.num.Abs, f.den = c.NearestFraction(f.num.Abs, f.den, most.Abs)
		}
		return fraction{num: f.num.Abs.WithSign(f.num.Neg), den: f.den}
	})
}

// ends returns the least and the greatest point of a real ball.
func (x Ball) ends() (low, high Rat) {
	end := func(below bool) Rat {
		return x.engine().computeRat(func(c call) fraction {
			z, a := c.inReal(x), c.arith(maxPrecision)
			d := a.Reduce(a.Sum(z.Mid, z.Rad.Dyadic().WithSign(below)))
			c.Require(float64(magnitude(d.Exp)))
			return c.dyadicQuotient(d, ball.Int(1))
		})
	}
	return end(true), end(false)
}

// ContinuedFraction yields the terms that all points of a real ball share, as [Rat.ContinuedFraction]
// does. Unless the radius is 0, the last value carries [ErrUncertain]. A term takes about 3.4 bits.
func (x Ball) ContinuedFraction() iter.Seq[Int] {
	return func(yield func(Int) bool) {
		// The numbers that start with given terms are an interval, so the ends decide.
		low, high := x.ends()
		defer low.Release()
		defer high.Release()
		next, stop := iter.Pull(high.ContinuedFraction())
		defer stop()
		for term := range low.ContinuedFraction() {
			other, ok := next()
			same, err := term.Equal(other)
			if other.Release(); err == nil && (!ok || !same) {
				err = ErrUncertain
			}
			if err != nil {
				yield(failed(x.engine(), err))
				return
			}
			if !yield(term) {
				return
			}
		}
		if _, longer := next(); longer {
			yield(failed(x.engine(), ErrUncertain))
		}
	}
}

// BestApproximation is [Rat.BestApproximation] for a real ball. It fails with [ErrUncertain]
// unless all points agree.
func (x Ball) BestApproximation(bound Int) Rat {
	low, high := x.ends()
	defer low.Release()
	defer high.Release()
	first, second := low.BestApproximation(bound), high.BestApproximation(bound)
	defer first.Release()
	defer second.Release()
	return x.engine().computeRat(func(c call) fraction {
		requireCertain(try.Must(first.Equal(second)))
		return c.inRat(first)
	})
}
