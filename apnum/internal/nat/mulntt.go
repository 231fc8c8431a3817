package nat

import (
	"errors"
	"math"
	"sync"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/ntt"
	"github.com/bigspill/bigspill/storage"
)

// mulNTT returns x·y, for x no shorter than y.
func (s *Scope) mulNTT(x, y Nat) Nat {
	if piece := s.m.pieceFor(x.Len(), y.Len()); piece < x.Len() {
		return s.mulByPieces(x, y, piece)
	}
	n := x.Len() + y.Len()
	if plan := s.planFor(x, y, n); plan != nil {
		z := s.Alloc(n)
		if s.convolve(plan, productInto(z, 0, x, y)) {
			return s.Finish(z)
		}
		s.free(z)
	}
	return s.mulByHalves(x, y)
}

// MulSmall returns x·y, given that each sum of the products of limbs that meet in one
// place is below [ntt.SmallBound]. It reports false unless all of that fits in memory.
func (s *Scope) MulSmall(x, y Nat) (Nat, bool) {
	n := x.Len() + y.Len() - 1
	if s.m.cfg.Multiply == config.MultiplySSA || s.m.Concurrency(n) == 0 {
		return Nat{}, false
	}
	z := s.Alloc(n)
	err := s.m.ntt.MulSmall(s.m.ctx, z, x.span, y.span)
	if errors.Is(err, ntt.ErrTooLong) {
		s.free(z)
		return Nat{}, false
	}
	s.checkOrPoll(err)
	return s.Finish(z), true
}

// pieceFor returns the length of the pieces in which to take the longer factor.
// They share the transform of the shorter one, and may fit in memory when the
// whole does not.
func (m *Machine) pieceFor(longer, shorter int64) int64 {
	const bestRatio, leastPiece = 7, 4096
	most := longer / shorter // pieces
	count := min(ceilDiv(longer, max(bestRatio*shorter, leastPiece)), most)
	if most < 2 || m.Concurrency(ceilDiv(longer, count)+shorter) > 0 {
		return ceilDiv(longer, count)
	}
	best, least := count, math.Inf(1)
	for ; count <= most; count += ceilDiv(count, 2) {
		piece := ceilDiv(longer, count)
		c, ok := m.transformCost(piece+shorter, piece, shorter, false, 0, piece+shorter)
		if count > 1 && c.Traffic > 0 {
			c.Traffic += 16 * (piece + shorter) // to add up the products
		}
		if seconds := float64(count) * (c.Seconds + float64(c.Traffic)/m.diskRate); ok && seconds < least {
			best, least = count, seconds
		}
		if ok && c.Traffic == 0 {
			break
		}
	}
	return ceilDiv(longer, best)
}

// Concurrency returns how many products of so many limbs fit in the workspace at once.
func (m *Machine) Concurrency(limbs int64) int64 {
	return m.cfg.Maxblocksize / ntt.WorkspacePerWord / max(limbs, 1)
}

func productInto(z storage.Span, from int64, x, y Nat) ntt.Sum {
	return ntt.Sum{Into: z, From: from, Terms: []ntt.Term{{X: x.span, Y: y.span}}}
}

// convolve reports false if the sums are too long for the settings.
func (s *Scope) convolve(plan *ntt.Plan, sums ...ntt.Sum) bool {
	err := plan.Convolve(s.m.ctx, sums...)
	if errors.Is(err, ntt.ErrTooLong) {
		return false
	}
	s.checkOrPoll(err)
	return true
}

// checkOrPoll is Check, but gives the cause if the operation was cancelled.
func (s *Scope) checkOrPoll(err error) {
	if err != nil {
		s.Poll()
		Check(err)
	}
}

// plan returns nil if no transform is that long.
func (m *Machine) plan(limbs, overlap int64) *ntt.Plan {
	plan, err := m.ntt.Plan(limbs, overlap)
	if errors.Is(err, ntt.ErrTooLong) {
		return nil
	}
	return Must(plan, err)
}

// planFor returns a plan of at least so many limbs for x·y, or nil. It holds the
// transform of a factor that is marked as reused, if there is room.
func (s *Scope) planFor(x, y Nat, limbs int64) *ntt.Plan {
	if y.reuse != nil {
		x, y = y, x
	}
	if x.reuse != nil {
		if plan := x.reuse.planFor(s, x, limbs); plan != nil {
			return plan
		}
	}
	return s.m.plan(limbs, min(x.Len(), y.Len()))
}

// reuse holds the transforms of a number that is a factor of many products.
type reuse struct {
	mu    sync.Mutex
	plans []*ntt.Plan
}

// Reused returns x marked as a factor of several products of one shape, which
// may then share its transform if there is room. The mark is valid until s
// closes, in any goroutine. Views and results do not inherit it.
func (s *Scope) Reused(x Nat) Nat {
	x.reuse = &reuse{}
	s.Own(x.reuse)
	return x
}

func (r *reuse) Release() {
	for _, plan := range r.plans {
		plan.Release()
	}
	r.plans = nil
}

func (r *reuse) planFor(s *Scope, x Nat, limbs int64) *ntt.Plan {
	const (
		mostPlans = 2
		slack     = 8 // for products that are meant to be equal but differ by guard limbs
		// A kept transform cannot make way for other work, so it must be a small part of the memory.
		leastConcurrency = 4
	)
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, plan := range r.plans {
		if n := plan.Words(); limbs <= n && 2*n <= 3*limbs { // it saves a third
			return plan
		}
	}
	if len(r.plans) == mostPlans || limbs > s.m.cfg.Memorythreshold || s.m.Concurrency(limbs) < leastConcurrency {
		return nil
	}
	plan := s.m.plan(limbs+slack, x.Len())
	if plan == nil {
		return nil
	}
	kept, err := plan.Keep(s.m.ctx, x.span)
	if s.checkOrPoll(err); !kept {
		return nil
	}
	r.plans = append(r.plans, plan)
	return plan
}
