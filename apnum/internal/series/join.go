package series

import (
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A stretch is a run of terms. Its Q is exact, and P is there only if needed.
type stretch struct{ p, q, t ball.Ball }

// joinAtOnce makes T and Q with seven transforms instead of nine. It suits exact
// stretches and a power of ±1/2, which leave the three products much alike.
func joinAtOnce(a ball.Arith, left stretch, power ball.Dyadic, right stretch) (t, q ball.Ball) {
	t1, p1, q1, t2, q2 := left.t.Mid, left.p.Mid, left.q.Mid, right.t.Mid, right.q.Mid
	firstExp, secondExp := t1.Exp+q2.Exp, power.Exp+p1.Exp+t2.Exp
	exp := min(firstExp, secondExp)
	a.S.Set(&t1.Abs, a.S.Shl(t1.Abs, firstExp-exp))
	a.S.Set(&p1.Abs, a.S.Shl(p1.Abs, secondExp-exp))
	sums := a.S.SumProducts(
		[]nat.Term{{X: t1.Abs, Y: q2.Abs, Neg: t1.Neg}, {X: p1.Abs, Y: t2.Abs, Neg: power.Neg != t2.Neg}},
		[]nat.Term{{X: q1.Abs, Y: q2.Abs}},
	)
	return ball.Dyadic{Signed: sums[0], Exp: exp}.Ball(), ball.Dyadic{Signed: sums[1], Exp: q1.Exp + q2.Exp}.Ball()
}

// joinInTurn makes T and Q, and frees each operand as soon as it can. The part
// of the right stretch has the precision of later.
func joinInTurn(a, later ball.Arith, left stretch, power ball.Ball, right stretch) (t, q ball.Ball) {
	if left.p.Mid.IsOne() && left.p.Rad.IsZero() {
		t = later.Mul(power, right.t) // which may have its transform ready
	} else {
		t = later.Mul(power, left.p)
		a.Set(&t, later.Mul(t, right.t))
	}
	a.Drop(left.p, right.t)
	first := a.Mul(left.t, right.q)
	a.Drop(left.t)
	a.Set(&t, a.Add(first, t))
	a.Drop(first)
	return t, a.Mul(left.q, right.q)
}

func (r stretch) isExact() bool { return r.p.Rad.IsZero() && r.t.Rad.IsZero() }

// withExactQ moves the error of Q to P and T, as only the quotients matter.
func (r stretch) withExactQ() stretch {
	if r.q.Rad.IsZero() {
		return r
	}
	relative := r.q.Rad.Quo(r.q.Below())
	return stretch{r.p.Widened(r.p.Above().Mul(relative)), r.q.Mid.Ball(), r.t.Widened(r.t.Above().Mul(relative))}
}

func (r stretch) keep(a ball.Arith) stretch { return stretch{a.Keep(r.p), a.Keep(r.q), a.Keep(r.t)} }
