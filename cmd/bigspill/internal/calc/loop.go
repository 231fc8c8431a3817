package calc

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

// The body of a sum or a product first runs once with a symbol for its index. If
// the value is a [term], the whole range is done at once: by chains of recurrences
// for a product, and by the series engine for a sum. A body that does not depend
// on the index gives a power or a multiple. Any other runs once for each index.

const (
	mostRuns   = 100_000_000 // for a body that must run for each index
	shortRange = 16          // terms, up to which that is the quickest way to a sum
)

var errNoTerm = errors.New("not a term that a whole range can be done with")

// A loop is what is known about the body of a sum or a product.
type loop struct {
	outer    []int // the places of the locals around it that it uses
	indexed  bool  // it uses its own index
	stepwise bool  // it has proved to be no term
}

// A span is a range of integers that is not empty.
type span struct{ first, last, count apnum.Int }

// isWithin reports whether r has at most n integers.
func (r span) isWithin(n int64) bool { return clamped(r.count, n+1) <= n }

// repeat returns the sum or the product of an instruction's body between two bounds.
func (p *pass) repeat(s *scope, in *instruction, bounds []value) value {
	if slices.ContainsFunc(in.loop.outer, func(place int) bool { return p.locals[place-1].symbolic != nil }) {
		return value{doubt: errNoTerm}
	}
	r := span{first: s.Int(bounds[0].workedOut(s, false)), last: s.Int(bounds[1].workedOut(s, false))}
	r.count = num.Own(s, num.Own(s, r.last.Sub(r.first)).Add(s.Engine.Int(1)))
	v := value{number: truth(s, in.form() == productForm)} // which is right for an empty range
	if try.Must(r.count.Sign()) > 0 {
		var done bool
		if v, done = p.atOnce(s, in, r); !done {
			v = p.stepwise(s, in, r)
		}
	}
	v.varies = len(in.loop.outer) > 0
	return v
}

// atOnce remembers a body that is no term, or else each loop around it would
// double the runs.
func (p *pass) atOnce(s *scope, in *instruction, r span) (_ value, done bool) {
	isSum := in.form() == sumForm
	if in.loop.stepwise || isSum && r.isWithin(shortRange) {
		return value{}, false
	}
	index := term{rational: product.Index(s.Engine)}
	if isSum {
		index.over = &r
	}
	v := p.runAt(s, in, value{symbolic: &index})
	t, isTerm := v.term(s)
	switch isConstant := v.doubt == nil && v.symbolic == nil && (!v.varies || !in.loop.indexed); {
	case v.doubt != nil && !errors.Is(v.doubt, errNoTerm):
		return v, true
	case isSum && isConstant:
		return value{number: s.Mul(v.number, num.Of(s.FromInt(r.count))), rounded: v.rounded}, true
	case isSum && isTerm:
		sum, ok := p.sum(s, in, t, r)
		return value{number: sum, rounded: v.rounded}, ok
	case isTerm:
		return value{number: num.Of(s.FromRat(try.Must(product.Over(s.Engine, t.rational, r.first, r.last)))), rounded: v.rounded}, true
	case isConstant:
		return value{number: s.PowInt(v.number, r.count), rounded: v.rounded}, true
	}
	in.loop.stepwise = true
	return value{}, false
}

// runAt returns the value of a loop's body at one index. It belongs to the scope.
func (p *pass) runAt(s *scope, in *instruction, index value) value {
	index.varies = true
	p.locals = append(p.locals, index)
	defer func() { p.locals = p.locals[:len(p.locals)-1] }()
	v := try.Must(p.run(in.bodies[0]))
	num.Own(s, v.number)
	return v
}

// runAfter is runAt for the index that is so many after the first.
func (p *pass) runAfter(s *scope, in *instruction, r span, offset uint64) value {
	return p.runAt(s, in, value{number: num.Of(s.FromInt(r.first.Add(s.Engine.Uint(offset))))})
}

// stepwise joins the values in a balanced tree, which keeps exact results
// quasi-linear. Slot k of the tree holds the join of 2^k values.
func (p *pass) stepwise(s *scope, in *instruction, r span) (v value) {
	join, what := times, "factors that are no rational function of the index"
	if in.form() == sumForm {
		join, what = (*scope).Add, "terms that must be evaluated one by one"
	}
	if !r.isWithin(mostRuns) {
		try.Check(fmt.Errorf("%w: more than 10^8 %s", apnum.ErrTooLarge, what))
	}
	count := try.Must(r.count.Uint64())
	tree := make([]num.Number, bits.Len64(count))
	defer func() {
		for _, x := range tree {
			x.Release()
		}
	}()
	for i := uint64(0); i < count && v.doubt == nil; i++ {
		slot := bits.TrailingZeros64(i + 1)
		s.Replace(&tree[slot], func(s *scope) num.Number {
			next := p.runAfter(s, in, r, i)
			v.doubt, v.rounded = next.doubt, v.rounded || next.rounded
			for k := range slot {
				next.number, tree[k] = join(s, next.number, num.Own(s, tree[k])), num.Number{}
			}
			return next.number
		})
	}
	if v.doubt != nil {
		return v
	}
	v.number = truth(s, in.form() == productForm)
	for k := range tree {
		if count>>k&1 == 1 {
			v.number, tree[k] = join(s, v.number, num.Own(s, tree[k])), num.Number{}
		}
	}
	return v
}
