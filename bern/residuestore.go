package bern

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/storage"
)

// A residueStore holds the residues of a plan's units: one word for each prime, below
// its modulus. Its methods may be called concurrently for different units.
type residueStore interface {
	HasResidues(unit int64) (bool, error)
	// Residues returns nil if the unit is missing or damaged.
	Residues(unit int64) ([]uint64, error)
	SaveResidues(unit int64, residues []uint64) error
	// release is called once the residues have been joined.
	release()
}

// scratchResidueWords rests on π(x) < 1.26·x/ln x (Rosser and Schoenfeld).
func scratchResidueWords(p *plan.Plan) int64 {
	x := float64(p.PrimeBound + 2)
	return 2*p.Units() + int64(1.26*x/math.Log(x))
}

// newScratchResidues returns a store that lasts for one run. It is asked for each
// unit once before that is saved, and read only afterwards.
func newScratchResidues(at step.Step, p *plan.Plan) residueStore {
	words := scratchResidueWords(p)
	if !at.FillsMemory(words) {
		return memoryResidues{at.Engine, make([]apnum.Int, p.Units())}
	}
	s := &diskResidues{array: try.Must(at.Store().NewOnDisk(words))}
	s.end.Store(2 * p.Units())
	return s
}

// memoryResidues has each unit as the limbs of an Int, under a top limb of 1.
type memoryResidues struct {
	eng   *apnum.Engine
	units []apnum.Int
}

func (s memoryResidues) release()                        { step.Release(s.units...) }
func (s memoryResidues) HasResidues(int64) (bool, error) { return false, nil }

func (s memoryResidues) SaveResidues(unit int64, residues []uint64) error {
	s.units[unit] = s.eng.IntFromWords(append(slices.Clip(residues), 1))
	return s.units[unit].Err()
}

func (s memoryResidues) Residues(unit int64) ([]uint64, error) {
	length, _ := s.units[unit].BitLen() // ReadWords reports any error
	residues := make([]uint64, length/64)
	return residues, s.units[unit].ReadWords(residues, 0)
}

// diskResidues takes no memory, however many units there are. Its array starts
// with the place of each unit, and the residues follow as they come.
type diskResidues struct {
	array *storage.Array
	end   atomic.Int64
}

func (s *diskResidues) release()                        { s.array.Release() }
func (s *diskResidues) HasResidues(int64) (bool, error) { return false, nil }

func (s *diskResidues) SaveResidues(unit int64, residues []uint64) error {
	count := int64(len(residues))
	start := s.end.Add(count) - count
	if err := s.array.Span().Write(residues, start); err != nil {
		return err
	}
	return s.array.Span().Write([]uint64{uint64(start), uint64(count)}, 2*unit)
}

func (s *diskResidues) Residues(unit int64) ([]uint64, error) {
	var place [2]uint64
	if err := s.array.Span().Read(place[:], 2*unit); err != nil {
		return nil, err
	}
	residues := make([]uint64, place[1])
	return residues, s.array.Span().Read(residues, int64(place[0]))
}
