package bern

import (
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/crt"
	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/ntt/modword"
)

// residueSource computes the residues of |B_k| or |E_k| a unit at a time, keeps them in a
// store, and supplies them to package crt.
type residueSource struct {
	*computation
	store residueStore
}

// congruence returns what the residues say about the numerator's magnitude.
func (c *computation) congruence(s step.Step) (known crt.Congruence) {
	if !c.plan.UsesResidues() {
		return crt.Congruence{Residue: s.Int(0), Modulus: s.Int(1)}
	}
	store := c.residues
	if store == nil {
		store = newScratchResidues(s, &c.plan)
	}
	defer store.release()
	source := &residueSource{c, store}
	s.Stage("residues", c.costs.Residues, func(s step.Step) { source.fill(s, 0, c.plan.Units()) })
	s.Sub("crt").Stage("crt", c.costs.CRT, func(s step.Step) {
		if c.plan.GCD {
			known = crt.ByGCD(s, source)
		} else {
			known = crt.ByTree(s, source)
		}
		step.Set(&known.Residue, known.Residue.Mul(c.denominator))
	})
	return known
}

// fill puts the units from lo up to hi in the store, unless they are there. The
// dearest go first, so that the threads finish together.
func (r *residueSource) fill(s step.Step, lo, hi int64) {
	var taken atomic.Int64
	threads, release := reserveSolvers(s.Engine, hi-lo)
	defer release()
	s.Each(int(threads), func(int) {
		solver := r.newSolver()
		for unit := hi - taken.Add(1); unit >= lo; unit = hi - taken.Add(1) {
			s.Poll()
			advance := s.Skip
			if !try.Must(r.store.HasResidues(unit)) {
				r.compute(solver, unit)
				advance = s.Advance
			}
			if r.costs.Residues > 0 {
				from, to := r.plan.UnitStart(unit), r.plan.UnitStart(unit+1)
				advance((r.model.Residues(&r.plan, to) - r.model.Residues(&r.plan, from)) / r.costs.Residues)
			}
		}
	})
}

// reserveSolvers returns how many threads may take residues at once, up to the number
// wanted. Their tables are on the Go heap. The part of Ramsize outside the budget has
// room for a few, and the budget pays for the others until release is called.
func reserveSolvers(eng *apnum.Engine, wanted int64) (threads int64, release func()) {
	cfg, ballast := eng.Config(), eng.Store().NewBallast()
	wanted, free := min(wanted, cfg.NProcessors), 2<<20+cfg.Ramsize/64
	paid := ballast.Set(wanted*modp.SolverBytes - free)
	if threads = min(wanted, (free+paid)/modp.SolverBytes); paid == 0 {
		return threads, func() {}
	}
	return threads, func() {
		debug.FreeOSMemory() // before the budget touches its pages again
		ballast.Set(0)
	}
}

func (c *computation) newSolver() *modp.Solver {
	solver := modp.NewSolver(c.Context(), c.Config().Kernel)
	solver.SliceAll(c.sliced)
	return solver
}

// residue returns the number modulo p, or modulo its square.
func (c *computation) residue(solver *modp.Solver, p uint64, squared bool) uint64 {
	kernel := solver.Residue
	if c.sequence == plan.Euler {
		kernel = solver.EulerResidue
	} else if squared {
		kernel = solver.ResidueSquared
	}
	return try.Must(kernel(uint64(c.k), p))
}

func (r *residueSource) compute(solver *modp.Solver, unit int64) []uint64 {
	list := r.primes(unit)
	for i, p := range list {
		list[i] = r.residue(solver, p, p < r.plan.SquareBound)
		if r.isNegative() && list[i] != 0 {
			list[i] = r.modulus(p) - list[i]
		}
	}
	try.Check(r.store.SaveResidues(unit, list))
	return list
}

func (r *residueSource) Units() int64 { return r.plan.Units() }

func (r *residueSource) Bits(lo, hi int64) int64 {
	return int64(r.plan.ModulusBits(r.plan.UnitStart(hi)) - r.plan.ModulusBits(r.plan.UnitStart(lo)))
}

func (r *residueSource) Moduli(unit int64) []uint64 {
	list := r.primes(unit)
	for i, p := range list {
		list[i] = r.modulus(p)
	}
	return list
}

func (r *residueSource) modulus(p uint64) uint64 {
	if p < r.plan.SquareBound {
		return p * p
	}
	return p
}

func (r *residueSource) primes(unit int64) []uint64 {
	list := make([]uint64, 0, r.plan.UnitWidth/8)
	for p := range primes.Range(r.plan.UnitStart(unit), r.plan.UnitStart(unit+1)) {
		if r.sequence.HasResidue(r.k, p) {
			list = append(list, p)
		}
	}
	spare := r.plan.MayLeaveOut(unit, len(list))
	return slices.DeleteFunc(list, func(p uint64) bool {
		if spare == 0 || modp.CanSlice(uint64(r.k), p) {
			return false
		}
		spare--
		return true
	})
}

func (r *residueSource) Residues(unit int64) []uint64 {
	if list := try.Must(r.store.Residues(unit)); list != nil {
		return list
	}
	return r.compute(r.newSolver(), unit)
}

// congruent reports whether num/den ≡ residue modulo p.
func congruent(num, den apnum.Int, residue, p uint64) bool {
	return try.Must(num.ModWord(p)) == modword.Mul(try.Must(den.ModWord(p)), residue, p)
}
