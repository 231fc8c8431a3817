package bern

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// A ledgerShelf saves residues and knows which it has, but cannot return them.
// That is all that a worker needs.
type ledgerShelf struct {
	ledger  *ledger.Ledger
	present []bool // by unit
}

func newLedgerShelf(saved *ledger.Ledger, p *plan.Plan) ledgerShelf {
	return ledgerShelf{saved, make([]bool, p.Units())}
}

// fresh passes to visit only the units that s has not seen, and marks them present.
func (s ledgerShelf) fresh(visit ledger.ResidueVisitor) ledger.ResidueVisitor {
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

func (s ledgerShelf) HasResidues(unit int64) (bool, error) { return s.present[unit], nil }
func (s ledgerShelf) Residues(int64) ([]uint64, error)     { return nil, errors.ErrUnsupported }
func (s ledgerShelf) release()                             {}

func (s ledgerShelf) SaveResidues(unit int64, residues []uint64) error {
	return s.ledger.SaveResidues(unit, residues)
}

// A jobShelf also returns residues. The ledger and the shard files can only be
// read in order, so on first use it copies what they hold to a scratch shelf.
type jobShelf struct {
	ledgerShelf
	computation *computation
	shards      *shardSet

	once    sync.Once
	err     error
	scratch shelf
}

func (s *jobShelf) load() (err error) {
	defer step.Catch(&err)
	s.scratch = newScratchShelf(s.computation.Step, &s.computation.plan)
	keep := s.fresh(s.scratch.SaveResidues)
	if err := s.shards.eachUnit(keep); err != nil {
		return err
	}
	return s.ledger.EachUnit(keep)
}

// HasResidues is called before the other methods are.
func (s *jobShelf) HasResidues(unit int64) (bool, error) {
	s.once.Do(func() { s.err = s.load() })
	return s.present[unit], s.err
}

func (s *jobShelf) Residues(unit int64) ([]uint64, error) { return s.scratch.Residues(unit) }

func (s *jobShelf) SaveResidues(unit int64, residues []uint64) error {
	if err := s.ledger.SaveResidues(unit, residues); err != nil {
		return err
	}
	return s.scratch.SaveResidues(unit, residues)
}

func (s *jobShelf) release() {
	if s.scratch != nil {
		s.scratch.release()
		s.scratch = nil
	}
	_ = s.ledger.PauseResidues() // what it saved is durable already
}

// A jobStore is the ledger, with the Euler factors of the shard files in front.
type jobStore struct {
	*ledger.Ledger
	shards *shardSet
}

// eulerPrefix starts the names of the checkpoints of [computation.eulerShard].
const eulerPrefix = numeratorName + "/euler-"

func (s jobStore) Load(name string) ([]apnum.Int, error) {
	if index, err := strconv.Atoi(strings.TrimPrefix(name, eulerPrefix)); err == nil {
		if values, err := s.shards.numbers(index); values != nil || err != nil {
			return values, err
		}
	}
	return s.Ledger.Load(name)
}
