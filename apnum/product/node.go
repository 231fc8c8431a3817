package product

// A chain expression is a tree of nodes. Sums and products fold into a single
// chain wherever the paper's rules allow, and otherwise stay as expressions, on
// which Value, E and Uv act operand by operand.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bigspill/bigspill/apnum"
)

type node interface {
	value(eng *apnum.Engine) apnum.Rat
	shifted(eng *apnum.Engine) node
	unrolled(eng *apnum.Engine, v int) node
	check() error
	fmt.Stringer
}

func (d differences) value(*apnum.Engine) apnum.Rat { return d[0].Rat() }

func (d differences) shifted(eng *apnum.Engine) node { return d.next(eng) }

func (d differences) unrolled(eng *apnum.Engine, v int) node { return d.stretched(eng, v) }

func (d differences) check() error {
	if len(d) > maxChainLength {
		return errDegree
	}
	return firstError(d)
}

func (d differences) String() string {
	names := make([]string, len(d))
	for j, component := range d {
		names[j] = component.String()
	}
	return "{" + strings.Join(names, ",+,") + "}"
}

// A quotient is Δ/Γ for pure-sum chains.
type quotient struct{ num, den differences }

func newQuotient(num, den differences) node {
	if constant, err := den[0].Int64(); len(den) == 1 && constant == 1 && err == nil {
		return num
	}
	return quotient{num, den}
}

func (q quotient) value(eng *apnum.Engine) apnum.Rat { return eng.Rat(q.num[0], q.den[0]) }
func (q quotient) shifted(eng *apnum.Engine) node    { return quotient{q.num.next(eng), q.den.next(eng)} }
func (q quotient) check() error                      { return cmp.Or(q.num.check(), q.den.check()) }
func (q quotient) String() string                    { return q.num.String() + "/" + q.den.String() }

func (q quotient) unrolled(eng *apnum.Engine, v int) node {
	return quotient{q.num.stretched(eng, v), q.den.stretched(eng, v)}
}

// A running product is {first, *, ratio}.
type running struct {
	first apnum.Rat
	ratio node
}

func (r running) value(*apnum.Engine) apnum.Rat { return r.first.Clone() }
func (r running) check() error                  { return cmp.Or(r.first.Err(), r.ratio.check()) }

func (r running) shifted(eng *apnum.Engine) node {
	return running{r.first.Mul(r.ratio.value(eng)), r.ratio.shifted(eng)}
}

// unrolled has the ratio Uv(Ψ)·Uv(EΨ)·…·Uv(E^(v−1)Ψ). It takes one prime factor
// of v at a time, so a power of two costs one product for each doubling.
func (r running) unrolled(eng *apnum.Engine, v int) node {
	for p := 2; v > 1 && r.check() == nil; {
		if p > maxChainLength {
			return broken{err: errDegree}
		}
		if v%p != 0 {
			p++
			continue
		}
		ratio, moved := r.ratio, r.ratio
		for k := 1; k < p && ratio.check() == nil; k++ {
			moved = moved.shifted(eng)
			ratio = mulNodes(eng, ratio, moved)
		}
		if err := ratio.check(); err != nil {
			return broken{err: err}
		}
		r.ratio, v = ratio.unrolled(eng, p), v/p
	}
	return r
}

func (r running) String() string {
	ratio := r.ratio.String()
	switch r.ratio.(type) {
	case differences, running:
		ratio = ratio[1 : len(ratio)-1]
	}
	return "{" + r.first.String() + ",*," + ratio + "}"
}

// An expression is a sum or a product that does not fold.
type expression struct {
	x, y node
	sum  bool
}

func (e expression) value(eng *apnum.Engine) apnum.Rat {
	if e.sum {
		return e.x.value(eng).Add(e.y.value(eng))
	}
	return e.x.value(eng).Mul(e.y.value(eng))
}

func (e expression) shifted(eng *apnum.Engine) node {
	return expression{e.x.shifted(eng), e.y.shifted(eng), e.sum}
}

func (e expression) unrolled(eng *apnum.Engine, v int) node {
	return expression{e.x.unrolled(eng, v), e.y.unrolled(eng, v), e.sum}
}

func (e expression) check() error { return cmp.Or(e.x.check(), e.y.check()) }

func (e expression) String() string {
	if e.sum {
		return "(" + e.x.String() + " + " + e.y.String() + ")"
	}
	return "(" + e.x.String() + " * " + e.y.String() + ")"
}

// A broken node stands for a chain that could not be built. Only check may be
// called on it.
type broken struct {
	node
	err error
}

func (b broken) check() error { return b.err }

// asQuotient writes a rational function's chain as a quotient, with a nil
// denominator for a polynomial.
func asQuotient(n node) (q quotient, ok bool) {
	if d, ok := n.(differences); ok {
		return quotient{num: d}, true
	}
	q, ok = n.(quotient)
	return q, ok
}

// scaled multiplies chains, either of which may be nil for 1.
func scaled(eng *apnum.Engine, x, y differences) differences {
	if len(x) == 0 || len(y) == 0 {
		return slices.Concat(x, y)
	}
	return x.times(eng, y)
}

// over returns num/den, or num if den is nil.
func over(num, den differences) node {
	if len(den) == 0 {
		return num
	}
	return quotient{num, den}
}

func addNodes(eng *apnum.Engine, x, y node) node {
	p, okX := asQuotient(x)
	q, okY := asQuotient(y)
	if okX && okY {
		return over(addCoefficients(scaled(eng, p.num, q.den), scaled(eng, q.num, p.den)), scaled(eng, p.den, q.den))
	}
	return expression{x, y, true}
}

func mulNodes(eng *apnum.Engine, x, y node) node {
	p, okX := asQuotient(x)
	q, okY := asQuotient(y)
	if okX && okY {
		return over(scaled(eng, p.num, q.num), scaled(eng, p.den, q.den))
	}
	r, okX := x.(running)
	s, okY := y.(running)
	if okX && okY {
		return running{r.first.Mul(s.first), mulNodes(eng, r.ratio, s.ratio)}
	}
	return expression{x, y, false}
}
