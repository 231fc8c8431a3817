package apnum

// The direct path of direct.go, for the four operations on short balls, and for
// what leaves their limbs as they are.

import "github.com/bigspill/bigspill/apnum/internal/ball"

// modestExponent leaves room for the few products of a complex quotient.
const modestExponent = ball.ModestExponent / 4

// short sets z to x. It reports false unless x is short and usable, with e as its engine.
func (x *interval) short(e *Engine, z *ball.Short) bool {
	v := x.mant.v
	if v == nil {
		return true
	}
	if v.eng != e || v.rest != nil || v.len > ball.LongestShort || v.released.Load() || magnitude(x.exp) >= modestExponent {
		return false
	}
	*z = ball.Short{Abs: v.short().abs, Neg: v.neg, Exp: x.exp, Rad: x.rad}
	return true
}

// running returns the engine of x, or nil if it has none or that has stopped.
func (x *Ball) running() *Engine {
	if v := x.re.mant.v; v != nil && v.eng != nil && v.eng.ctx.Err() == nil {
		return v.eng
	}
	return nil
}

type ballOperation uint8

const (
	ballSum ballOperation = iota
	ballDifference
	ballProduct
	ballQuotient
)

func directBall(op ballOperation, x, y *Ball, p Precision) (z Ball, ok bool) {
	const leastBits = 64 // as in computeBall
	e := x.running()
	var a, b, c, d ball.Short // x = a + bi, y = c + di
	if e == nil || p < 1 || p > 64*(ball.LongestShort-1) || !e.values.heapTakes(int64(p)/64+3) ||
		!x.re.short(e, &a) || !x.im.short(e, &b) || !y.re.short(e, &c) || !y.im.short(e, &d) {
		return z, false
	}
	var room [64]uint64
	bare := ball.Bare{Thresholds: e.machine.Basecase(), Prec: max(int64(p), leastBits), Room: room[:]}
	isReal := x.im.mant.v == nil && y.im.mant.v == nil
	if p > 512 || !isReal && op >= ballProduct {
		many := e.borrow()
		defer e.values.heap.scratch.Put(many)
		bare.Room = many[:]
	}
	switch {
	case op <= ballDifference:
		if op == ballDifference {
			c.Neg, d.Neg = !c.Neg, !d.Neg
		}
		if a = bare.Add(a, c); !isReal {
			b = bare.Add(b, d)
		}
	case op == ballProduct && d.IsZero():
		if a = bare.Mul(a, c); !isReal {
			b = bare.Mul(b, c)
		}
	case op == ballProduct:
		a, b = bare.Add(bare.Mul(a, c), bare.Mul(b.Negated(), d)), bare.Add(bare.Mul(a, d), bare.Mul(b, c))
	default:
		if !d.IsZero() {
			a, b = bare.Add(bare.Mul(a, c), bare.Mul(b, d)), bare.Add(bare.Mul(a.Negated(), d), bare.Mul(b, c))
			c = bare.Add(bare.Mul(c, c), bare.Mul(d, d))
		}
		if a = bare.Quo(a, c); !isReal {
			b = bare.Quo(b, c)
		}
	}
	if a.IsUnknown() || b.IsUnknown() {
		return z, false
	}
	if z.re = (interval{e.copyOf(short{a.Abs, a.Neg}), a.Exp, a.Rad}); !b.IsZero() {
		z.im = interval{e.copyOf(short{b.Abs, b.Neg}), b.Exp, b.Rad}
	}
	return z, true
}

// shortPoint returns x and its engine, or else nil for that if x is not short.
func (x *Ball) shortPoint() (e *Engine, z ball.Point) {
	var re, im ball.Short
	if e = x.running(); e == nil || !x.re.short(e, &re) || !x.im.short(e, &im) {
		return nil, z
	}
	return e, ball.Point{X: re.Ball(), Y: im.Ball()}
}

// aliasBall returns a ball that shares the limbs of a short z.
func (e *Engine) aliasBall(z ball.Point) (x Ball) {
	part := func(x *ball.Ball) interval {
		return interval{e.alias(short{x.Mid.Abs.Words(), x.Mid.Neg}), x.Mid.Exp, x.Rad}
	}
	if x.re = part(&z.X); !z.IsReal() {
		x.im = part(&z.Y)
	}
	return x
}
