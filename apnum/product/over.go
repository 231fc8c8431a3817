package product

// The product of a factored function is the product of its factors' products, so
// each polynomial has a chain of its own, and a power costs one powering.

import (
	"cmp"
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum"
)

// Over returns the product of f(i) for i from first to last, both included, in
// lowest terms. An empty range gives 1. A pole in the range gives an error that
// names the first such i and wraps [apnum.ErrDivisionByZero]; otherwise a zero
// gives 0, however long the range. It offers [Repeated] and [Unrolled].
func Over(eng *apnum.Engine, f Function, first, last apnum.Int, options ...Option) (apnum.Rat, error) {
	r, err := newRequest(eng, options, Repeated, Unrolled)
	if err != nil {
		return failedRat(eng, err)
	}
	num, den, err := r.over(f, first, last.Sub(first).Add(eng.Int(1)))
	if err != nil {
		return failedRat(eng, err)
	}
	defer num.Release()
	defer den.Release()
	return checked(eng.Rat(num, den))
}

// A term is a factor of a function, with its chain over the range.
type term struct {
	factor
	values differences
}

// over returns the product of count values of f as a fraction, not in lowest terms.
func (r *request) over(f Function, first, count apnum.Int) (num, den apnum.Int, err error) {
	one := r.eng.Int(1)
	sign, err := count.Sign()
	if err = cmp.Or(f.Err(), err); err != nil || sign <= 0 {
		return one, one, err
	}
	steps, err := count.Int64()
	if err != nil {
		steps = math.MaxInt64
	}
	terms := make([]term, len(f.factors))
	for k, x := range f.factors {
		terms[k] = term{x, x.chain(r.eng, first, one, int(min(steps, maxChainLength)))}
	}
	if vanishes, err := r.findZeros(terms, first, count); vanishes || err != nil {
		return r.eng.Int(0), one, err
	}
	terms, negative, err := dropUnits(terms, count)
	if err != nil {
		return one, one, err
	}
	v, err := r.prepare(terms, count, steps)
	if err != nil {
		return one, one, err
	}
	if num, den = r.multiplyTerms(terms, steps, v); negative {
		replace(&num, num.Neg())
	}
	return num, den, cmp.Or(num.Err(), den.Err())
}

// findZeros reports whether the product vanishes, and fails at a pole.
func (r *request) findZeros(terms []term, first, count apnum.Int) (vanishes bool, err error) {
	last, hasPole := count.Sub(r.eng.Int(1)), false
	for _, t := range terms {
		step, found, err := firstZero(r.eng, t.values, last)
		if err != nil {
			return false, err
		}
		if found && t.divisor {
			last, hasPole = step, true // only an earlier pole matters now
		}
		vanishes = vanishes || found && t.power > 0
	}
	if hasPole {
		return false, poleError(first.Add(last))
	}
	return vanishes, nil
}

func poleError(i apnum.Int) error {
	const longestName = 1 << 12
	if length, err := i.BitLen(); err == nil && length > longestName {
		return fmt.Errorf("%w: the factor has a pole at an i of %d bits", apnum.ErrDivisionByZero, length)
	}
	name, err := i.Text(10)
	return cmp.Or(err, fmt.Errorf("%w: the factor has a pole at i = %s", apnum.ErrDivisionByZero, name))
}

// dropUnits removes the terms that are always 1 or −1, whose product is cheap
// over any range, and reports whether that product is −1.
func dropUnits(terms []term, count apnum.Int) (others []term, negative bool, err error) {
	oddCount, err := count.ModWord(2)
	for _, t := range terms {
		value, notSmall := t.values[0].Int64()
		if t.power != 0 && (len(t.values) > 1 || notSmall != nil || magnitude(value) != 1) {
			others = append(others, t)
		} else if value < 0 && t.power%2 != 0 && oddCount == 1 {
			negative = !negative
		}
	}
	return others, negative, err
}

// prepare refuses a product that could not be stored, and returns the unrolling factor.
func (r *request) prepare(terms []term, count apnum.Int, steps int64) (v int, err error) {
	var above, below, longest float64
	degree := 0
	for _, t := range terms {
		typical, err := r.typicalBits(t.values, count)
		if err != nil {
			return 0, err
		}
		above += typical * float64(max(t.power, 0))
		below += typical * float64(max(-t.power, 0))
		longest, degree = max(longest, typical), max(degree, len(t.values)-1)
	}
	return r.unrolling(steps, degree, longest), require(r.eng, (above+below)*float64(steps))
}

// typicalBits estimates the mean of log₂ of the values, from evenly spaced samples.
func (r *request) typicalBits(d differences, count apnum.Int) (float64, error) {
	const samples = 8
	sum := 0.0
	for k := range int64(samples) {
		length, err := d.at(r.eng, count.Mul(r.eng.Int(2*k+1)).Quo(r.eng.Int(2*samples))).BitLen()
		if err != nil {
			return 0, err
		}
		sum += max(float64(length)-1, 0.5)
	}
	return sum / samples, nil
}

// multiplyTerms multiplies the terms' first count values. Their common divisors
// cancel before they are raised.
func (r *request) multiplyTerms(terms []term, count int64, v int) (num, den apnum.Int) {
	var sides [2]split
	for k := range sides {
		sides[k] = split{r.eng.Int(1), r.eng.Int(1), uint64(count / int64(v))}
	}
	for _, t := range terms {
		side, s := &sides[0], r.multiplyTerm(t.values, count, v)
		if t.power < 0 {
			side = &sides[1]
		}
		replace(&s.rest, s.rest.Pow(magnitude(t.power)))
		side.rest = mulAndFree(side.rest, s.rest)
		side.common = side.common.Mul(s.common.Pow(magnitude(t.power)))
	}
	return cancelled(sides[0], sides[1])
}

func (r *request) multiplyTerm(d differences, count int64, v int) split {
	switch {
	case r.method == Repeated:
		return split{r.repeated(d, count), r.eng.Int(1), 0}
	case len(d) == 1:
		return split{d[0].Pow(uint64(count % int64(v))), d[0].Pow(uint64(min(int64(v), count))), uint64(count / int64(v))}
	}
	return r.unrolled(d, count, v)
}
