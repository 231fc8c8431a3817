package bern

import (
	"math"
	"sync/atomic"

	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/storage"
)

// A shelf holds the residues of a plan's units: one word for each prime, below
// that prime. Its methods may be called concurrently for different units.
type shelf interface {
	HasResidues(unit int64) (bool, error)
	// Residues returns nil if the unit is missing or damaged.
	Residues(unit int64) ([]uint64, error)
	SaveResidues(unit int64, residues []uint64) error
	// release is called once the residues have been joined.
	release()
}

// A scratchShelf lasts for one run, in an array that spills like any other. The
// array starts with the bounds of each unit, and the residues follow as they come.
type scratchShelf struct {
	array *storage.Array
	end   atomic.Int64
}

// scratchShelfWords rests on π(x) < 1.26·x/ln x (Rosser and Schoenfeld).
func scratchShelfWords(p *plan.Plan) int64 {
	x := float64(p.PrimeBound + 2)
	return 2*p.Units() + int64(1.26*x/math.Log(x))
}

func newScratchShelf(at step.Step, p *plan.Plan) *scratchShelf {
	words, place := scratchShelfWords(p), at.Store().New
	if at.Crowds(words) {
		place = at.Store().NewOnDisk
	}
	s := &scratchShelf{array: step.Must(place(words))}
	s.end.Store(2 * p.Units())
	return s
}

func (s *scratchShelf) release() { s.array.Release() }

// HasResidues is asked once for each unit, before it is computed.
func (s *scratchShelf) HasResidues(int64) (bool, error) { return false, nil }

func (s *scratchShelf) SaveResidues(unit int64, residues []uint64) error {
	count := int64(len(residues))
	start := s.end.Add(count) - count
	if err := s.array.Span().Write(residues, start); err != nil {
		return err
	}
	return s.array.Span().Write([]uint64{uint64(start), uint64(count)}, 2*unit)
}

func (s *scratchShelf) Residues(unit int64) ([]uint64, error) {
	var place [2]uint64
	if err := s.array.Span().Read(place[:], 2*unit); err != nil {
		return nil, err
	}
	residues := make([]uint64, place[1])
	return residues, s.array.Span().Read(residues, int64(place[0]))
}
