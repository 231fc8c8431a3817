package nat

// A whole product P by Schönhage–Strassen is two modular ones, F = P mod B^(aN) + 1
// and M = P mod B^N − 1. The first modulus is 2 modulo the second, so
//
//	P = F + (B^(aN) + 1)·t, where t = (M − F)/2 mod B^N − 1.
//
// The two run one after the other, which halves the workspace.

import (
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
// that many limbs. It beats the number-theoretic transforms unless they have a
// vector kernel.
func (m *Machine) prefersSSA(limbs int64) bool {
	automatic := m.cfg.Multiply == config.MultiplyAuto && m.cfg.Kernel == config.KernelGeneric
	return limbs >= m.cfg.Ssathreshold && (automatic || m.cfg.Multiply == config.MultiplySSA)
}

// mulSSA returns x·y, for x no shorter than y.
func (s *Scope) mulSSA(x, y Nat) Nat {
	const mostLopsided = 12
	if x.Len() > mostLopsided*y.Len() {
		return s.mulSSAByPieces(x, y, mostLopsided/2*y.Len())
	}
	fermat, mersenne, ok := s.m.ssa().PlanProduct(x.Len()+y.Len(), x.span.Same(y.span))
	if !ok {
		return s.mulByHalves(x, y)
	}
	s = s.Open()
	defer s.Close()
	f, t := s.mulByPlan(fermat, x, y), s.mulByPlan(mersenne, x, y)
	touchedDisk := fermat.OnDisk() || mersenne.OnDisk() || !x.span.InMemory() || !y.span.InMemory()

	n := mersenne.Words()
	s.Set(&t, s.halfDifference(t, f, n))
	s.Set(&f, s.Add(f, t))
	product := s.AddAt(f, t, fermat.Words())
	if touchedDisk || !product.span.InMemory() {
		s.checkSSA(product, x, y)
	}
	return s.Keep(product)
}

// halfDifference returns (x − y)/2 mod B^n − 1, for x below the modulus.
func (s *Scope) halfDifference(x, y Nat, n int64) Nat {
	s = s.Open()
	defer s.Close()
	limbs := s.Alloc(n)
	s.put(limbs, x)
	for ; !y.IsZero(); y = y.High(n) {
		// A borrow added B^n, which is one too many.
		s.subFrom(limbs, Word(s.subFrom(limbs, y.Low(n).span)).span)
	}
	// Halving rotates the bits.
	difference := View(limbs)
	half := s.Alloc(n)
	s.put(half, s.Shr(difference, 1))
	setLimb(half, n-1, difference.WordAt(64*n-63)|difference.Limb(0)<<63)
	return s.Keep(View(half))
}

// mulSSAByPieces cuts x into pieces of the given length, so that the transforms
// are in proportion to y.
func (s *Scope) mulSSAByPieces(x, y Nat, piece int64) Nat {
	z := s.Alloc(x.Len() + y.Len())
	inner := s.Open()
	defer inner.Close()
	var carry Nat
	for at := int64(0); at < z.Len(); at += piece {
		product := inner.Mul(x.Limbs(at, at+piece), y)
		inner.Set(&carry, inner.Add(carry.High(piece), product))
		inner.Drop(product)
		inner.put(clip(z, at, at+piece), carry.Low(piece))
	}
	product := s.Finish(z)
	if !z.InMemory() {
		s.checkSSA(product, x, y)
	}
	return product
}

func (s *Scope) mulByPlan(plan ssa.Plan, x, y Nat) Nat {
	z := s.Alloc(plan.Words() + 1)
	Check(s.m.ssa().MulMod(s.m.ctx, plan, z, x.span, y.span))
	return s.Finish(z)
}

// checkSSA verifies product = x·y modulo a prime.
func (s *Scope) checkSSA(product, x, y Nat) {
	const prime = 1<<64 - 59
	assert(s.ModWord(product, prime) == mulMod(s.ModWord(x, prime), s.ModWord(y, prime), prime), "a product is wrong modulo a prime")
}
