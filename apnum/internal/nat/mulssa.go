package nat

// A whole product P by Schönhage–Strassen is two modular ones, F = P mod B^(aN) + 1
// and M = P mod B^N − 1. The first modulus is 2 modulo the second, so
//
//	P = F + (B^(aN) + 1)·t, where t = (M − F)/2 mod B^N − 1.
//
// The two run one after the other, which halves the workspace.

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/apnum/internal/ssa"
	"github.com/bigspill/bigspill/config"
)

func (m *Machine) ssa() *ssa.Multiplier {
	return &ssa.Multiplier{
		Store:      m.store,
		Pool:       m.pool,
		Thresholds: m.basecase,
		Workspace:  m.cfg.Maxblocksize,
		CacheWords: m.cfg.CacheL2size / 8,
	}
}

// prefersSSA reports whether mulSSA is the method when the shorter factor has
// that many limbs. It beats the number-theoretic transform only where that runs
// in plain Go and the word kernels do not.
func (m *Machine) prefersSSA(limbs int64) bool {
	automatic := m.cfg.Multiply == config.MultiplyAuto && m.cfg.Kernel == config.KernelGeneric && limb.Accelerated()
	return limbs >= m.cfg.Ssathreshold && (automatic || m.cfg.Multiply == config.MultiplySSA)
}

// mulSSA returns x·y, for x no shorter than y.
func (s *Scope) mulSSA(x, y Nat) Nat {
	z, spilled := s.mulSSAUnchecked(x, y)
	if spilled || anyOnDisk(x.span, y.span, z.span) {
		s.checkProduct(z, x, y)
	}
	return z
}

// mulSSAUnchecked also reports whether a transform went through the disk.
func (s *Scope) mulSSAUnchecked(x, y Nat) (z Nat, spilled bool) {
	const mostLopsided = 12
	if x.Len() > mostLopsided*y.Len() {
		return s.mulByPieces(x, y, mostLopsided/2*y.Len()), false
	}
	fermat, mersenne, ok := s.m.ssa().PlanProduct(x.Len()+y.Len(), x.span.Same(y.span))
	if !ok {
		return s.mulByHalves(x, y), false
	}
	s = s.Open()
	defer s.Close()
	f, t := s.mulByPlan(fermat, x, y), s.mulByPlan(mersenne, x, y)
	s.Set(&t, s.halfDifference(t, f, mersenne.Words()))
	s.Set(&f, s.Add(f, t))
	return s.Keep(s.AddAt(f, t, fermat.Words())), fermat.OnDisk() || mersenne.OnDisk()
}

// halfDifference returns (x − y)/2 mod B^n − 1, for x below the modulus.
func (s *Scope) halfDifference(x, y Nat, n int64) Nat {
	s = s.Open()
	defer s.Close()
	ring := s.Alloc(n)
	s.put(ring, x)
	s.addAround(ring, minus(y, 0))

	// Halving rotates the bits.
	lowest := View(ring.Slice(0, 1)).top & 1
	s.put(ring, s.Shr(View(ring), 1))
	setLimb(ring, n-1, View(from(ring, n-1)).top|lowest<<63)
	return s.Keep(View(ring))
}

func (s *Scope) mulByPlan(plan ssa.Plan, x, y Nat) Nat {
	z := s.Alloc(plan.Words() + 1)
	Check(s.m.ssa().MulMod(s.m.ctx, plan, z, x.span, y.span))
	return s.Finish(z)
}
