package bern

import (
	"errors"
	"fmt"
	"sync"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/plan"
)

// ledgerResidues saves residues and knows which it has, but cannot return them.
// That is all that a worker needs.
type ledgerResidues struct {
	ledger  *ledger.Ledger
	present []bool // by unit
}

func newLedgerResidues(saved *ledger.Ledger, p *plan.Plan) ledgerResidues {
	return ledgerResidues{saved, make([]bool, p.Units())}
}

// fresh passes to visit only the units that s has not seen, and marks them present.
func (s ledgerResidues) fresh(visit ledger.ResidueVisitor) ledger.ResidueVisitor {
	return func(unit int64, residues []uint64) error {
		if unit < 0 || unit >= int64(len(s.present)) {
			return fmt.Errorf("%w: the job holds residues of another job", apnum.ErrCorrupt)
		}
		if s.present[unit] {
			return nil
		}
		s.present[unit] = true
		return visit(unit, residues)
	}
}

func (s ledgerResidues) HasResidues(unit int64) (bool, error) { return s.present[unit], nil }
func (s ledgerResidues) Residues(int64) ([]uint64, error)     { return nil, errors.ErrUnsupported }
func (s ledgerResidues) release()                             {}

func (s ledgerResidues) SaveResidues(unit int64, residues []uint64) error {
	return s.ledger.Save(unit, residues)
}

// jobResidues also returns residues. The ledger and the shard files can only be
// read in order, so on first use it copies what they hold to scratch.
type jobResidues struct {
	ledgerResidues
	computation *computation

	once    sync.Once
	err     error
	scratch residueStore
}

func (s *jobResidues) load() (err error) {
	defer try.Catch(&err)
	c := s.computation
	s.scratch = newScratchResidues(c.Step, &c.plan)
	keep := s.fresh(s.scratch.SaveResidues)
	if err := c.shards.eachUnit(keep); err != nil {
		return err
	}
	return s.ledger.EachUnit(c.Context(), keep)
}

// HasResidues is called before the other methods are.
func (s *jobResidues) HasResidues(unit int64) (bool, error) {
	s.once.Do(func() { s.err = s.load() })
	return s.present[unit], s.err
}

func (s *jobResidues) Residues(unit int64) ([]uint64, error) { return s.scratch.Residues(unit) }

func (s *jobResidues) SaveResidues(unit int64, residues []uint64) error {
	if err := s.ledger.Save(unit, residues); err != nil {
		return err
	}
	return s.scratch.SaveResidues(unit, residues)
}

func (s *jobResidues) release() {
	if s.scratch != nil {
		s.scratch.release()
		s.scratch = nil
	}
	_ = s.ledger.Close() // what it saved is durable already
}
