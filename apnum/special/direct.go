package special

import "github.com/bigspill/bigspill/apnum/internal/ball"

// The four operations on short balls go straight to the base cases, as in apnum's directball.go.

// slabLimbs is how many limbs are allocated at a time, for many results.
const slabLimbs = 512

// A pad holds the first results of an attempt, and then serves another. Nothing in it outlasts
// the attempt, as the engine copies what it is given.
type pad struct {
	nums  [256]num
	limbs [8 * slabLimbs]uint64
}

// takePad gives t a pad, and returns it for the pool.
func (t *attempt) takePad() *pad {
	p, ok := t.Memo().Scratch.Get().(*pad)
	if !ok {
		p = new(pad)
	}
	t.nums, t.limbs = p.nums[:], p.limbs[:]
	return p
}

// newNum returns a ball whose parts and flags are yet to be set.
func (t *attempt) newNum() *num {
	if len(t.nums) == 0 {
		return new(num)
	}
	z := &t.nums[0]
	t.nums = t.nums[1:]
	return z
}

type operation uint8

const (
	adding operation = iota
	subtracting
	multiplying
	dividing
)

// direct returns the result as a ball, or nil if the numbers are too long.
func (c calc) direct(op operation, x, y *num) *num {
	longest := min(ball.LongestShort, c.S.HeapLimbs()/2)
	if c.Prec > 64*(longest-2) || !y.real && op == dividing {
		return nil
	}
	c.mustRound()
	if len(c.limbs) < slabLimbs/16 {
		c.limbs = make([]uint64, slabLimbs)
	}
	bare := ball.Bare{Thresholds: c.S.Basecase(), Prec: c.Prec, Room: c.limbs}
	var u, v [2]ball.Short // real and imaginary parts
	if !x.short(&bare, longest, &u) || !y.short(&bare, longest, &v) {
		return nil
	}
	isReal := x.real && y.real
	switch {
	case op <= subtracting:
		if op == subtracting {
			v[0].Neg, v[1].Neg = !v[0].Neg, !v[1].Neg
		}
		if u[0] = bare.Add(u[0], v[0]); !isReal {
			u[1] = bare.Add(u[1], v[1])
		}
	case op == dividing:
		if u[0] = bare.Quo(u[0], v[0]); !isReal {
			u[1] = bare.Quo(u[1], v[0])
		}
	case y.real:
		if u[0] = bare.Mul(u[0], v[0]); !isReal {
			u[1] = bare.Mul(u[1], v[0])
		}
	default:
		u[0], u[1] = bare.Add(bare.Mul(u[0], v[0]), bare.Mul(u[1].Negated(), v[1])), bare.Add(bare.Mul(u[0], v[1]), bare.Mul(u[1], v[0]))
	}
	c.limbs = bare.Room
	requireCertain(!u[0].IsUnknown() && !u[1].IsUnknown())
	z := c.newNum()
	z.real = u[1].IsZero()
	z.zero = z.real && u[0].IsZero()
	u[0].Store(&z.top.X)
	u[1].Store(&z.top.Y)
	return z
}

// short sets the parts of x, if they are short.
func (x *num) short(bare *ball.Bare, longest int64, parts *[2]ball.Short) (ok bool) {
	if parts[0], ok = x.top.X.Short(longest); ok && !x.real {
		parts[1], ok = x.top.Y.Short(longest)
	}
	if !ok || !x.exact || x.d == 1 || x.den.IsOne() {
		return ok
	}
	if x.den.Len() > longest || x.stored {
		return false
	}
	den := ball.Short{Abs: x.den.Words()}
	if parts[0] = bare.Quo(parts[0], den); !x.real {
		parts[1] = bare.Quo(parts[1], den)
	}
	return true
}
