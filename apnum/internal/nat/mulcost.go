package nat

// What products cost, and the Newton iterations that are made of them. Each function
// follows the one that it is named after.

import (
	"math"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/ntt"
)

// costOf prices so many seconds of arithmetic together with some traffic.
func (m *Machine) costOf(c ntt.Cost) Cost {
	// Without Directio most of the traffic ends in the page cache, if there is one.
	const cacheRate, overlap = 4e9, 0.75
	disk := float64(c.Traffic) / cacheRate
	if m.cfg.Directio {
		disk = float64(c.Traffic) / m.diskRate
	}
	return Cost{c.Seconds + disk - overlap*min(c.Seconds, disk), float64(c.Traffic), float64(c.Scratch)}
}

// PassCost returns the cost of a linear operation on numbers of so many limbs,
// its result among them.
func (s *Scope) PassCost(limbs ...int64) Cost {
	const secondsPerLimb = 0.5e-9
	var total int64
	for _, n := range limbs {
		total += n
	}
	c := ntt.Cost{Seconds: secondsPerLimb * float64(total)}
	if total > s.m.cfg.Memorythreshold {
		c.Traffic = 8 * total
	}
	return s.m.costOf(c)
}

// MulCost returns the cost of multiplying numbers of x and y limbs.
func (s *Scope) MulCost(x, y int64, square bool) Cost {
	x, y = max(x, y), min(x, y)
	if y > 0 && !square {
		if piece := s.m.pieceFor(x, y); piece < x {
			pieces := s.windowCost(piece+y, piece, y, false, 0, piece+y).Times(float64(x) / float64(piece))
			return pieces.Then(s.PassCost(x, x+y))
		}
	}
	return s.windowCost(x+y, x, y, square, 0, x+y)
}

// MulMiddleCost returns the cost of limbs lo to hi−1 of a product, from [Scope.MulMiddle]
// or [Scope.MulHigh].
func (s *Scope) MulMiddleCost(x, y int64, square bool, lo, hi int64) Cost {
	x, y = min(x, hi), min(y, hi)
	dropX, dropY := min(max(lo-1-y, 0), x), min(max(lo-1-x, 0), y)
	x, y = max(x-dropX, y-dropY), min(x-dropX, y-dropY)
	lo, hi = max(lo-dropX-dropY, 0), min(hi-dropX-dropY, x+y)
	if y == 0 || lo >= hi || s.m.pieceFor(x, y) < x {
		return s.MulCost(x, y, square)
	}
	return s.windowCost(max(hi, x+y-lo+1, x), x, y, square, lo, hi)
}

// windowCost returns the cost of some limbs of a transform of the given length.
func (s *Scope) windowCost(limbs, x, y int64, square bool, lo, hi int64) Cost {
	const (
		callSeconds, limbSeconds = 50e-9, 2e-9
		ssaSlowness              = 6
	)
	if !s.m.prefersNTT(x, y, sharedProduct) && !s.m.prefersSSA(y) {
		c := Cost{Seconds: callSeconds + limbSeconds*float64(x)*math.Pow(float64(y), math.Log2(3)-1)}
		return c.Then(s.PassCost(x, x+y))
	}
	c, ok := s.m.transformCost(limbs, x, y, square, lo, hi)
	if !ok {
		half := (x + 1) / 2
		halves := s.MulCost(half, min(y, half), square).Times(3).Then(s.PassCost(x, y, x+y).Times(4))
		halves.Scratch += 8 * float64(x+y)
		return halves
	}
	if s.m.cfg.Multiply == config.MultiplySSA && s.m.cfg.Kernel != config.KernelGeneric {
		c.Seconds *= ssaSlowness
	}
	return s.m.costOf(c)
}

// transformCost reports false if no transform of that length fits.
func (m *Machine) transformCost(limbs, x, y int64, square bool, lo, hi int64) (ntt.Cost, bool) {
	plan := m.plan(limbs, y)
	if plan == nil {
		return ntt.Cost{}, false
	}
	if square {
		y = 0
	}
	c, err := plan.Cost(x, y, lo, hi)
	return c, err == nil
}

// ResidualCost returns the cost of a [Scope.Residual] of n limbs.
func (s *Scope) ResidualCost(x, y, n int64) Cost {
	x, y = max(x, y), min(x, y)
	limbs := max(n+1, x)
	if limbs >= x+y || y == 0 || s.m.pieceFor(x, y) < x {
		return s.MulCost(x, y, false)
	}
	return s.windowCost(limbs, x, y, false, 0, limbs)
}

// InverseCost returns the cost of [Scope.Inverse] for k limbs, of a number of d limbs.
func (s *Scope) InverseCost(d, k int64) Cost {
	d = min(d, k+3)
	if d < s.m.inverse {
		return s.MulCost(d, k, false)
	}
	h := k/2 + 2
	step := s.ResidualCost(d, h, d).Then(s.MulMiddleCost(d, h, false, d+2*h-k, d+h)).Then(s.PassCost(h, h, k))
	return s.InverseCost(d, h).Then(step)
}

// QuoCost returns the cost of a quotient of q limbs by a number of d limbs, with its
// remainder if exact is set.
func (s *Scope) QuoCost(q, d int64, exact bool) Cost {
	if !exact {
		d = min(d, q+2)
	}
	if d < s.m.newton {
		return s.MulCost(q, d, false)
	}
	blocks := s.m.blocksFor(q, d)
	k := ceilDiv(q, blocks)
	digits := s.MulMiddleCost(k, k, false, k, 2*k).Then(s.PassCost(k, k)).Times(float64(blocks))
	if !exact {
		blocks--
	}
	remainders := s.ResidualCost(d, k, d).Then(s.PassCost(d, d+k, d)).Times(float64(blocks))
	return s.InverseCost(d, k).Then(digits).Then(remainders)
}

// InvSqrtCost returns the cost of [Scope.InvSqrt] for k limbs, of a number of x limbs.
func (s *Scope) InvSqrtCost(x, k int64) Cost {
	if k <= 4 {
		return Cost{}
	}
	x, h := min(x, k+3), k/2+2
	step := s.MulCost(h, h, true).Then(s.ResidualCost(2*h, x, x+h)).Then(s.MulMiddleCost(h, h, false, h, 2*h))
	return s.InvSqrtCost(x, h).Then(step).Then(s.PassCost(h, h, h, h, k))
}
