package nat

import (
	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/config"
)

// leastTurnLimbs is the length from which work is long enough to wait its turn.
const leastTurnLimbs = 1 << 9

// NewGate returns a gate for work that takes up to half a MiB of heap a caller.
func NewGate(cfg config.Config, pool *workers.Pool) *workers.Gate {
	return pool.NewGate(cfg.Ramsize >> 23)
}

// TakeTurn waits until few enough other callers are at heavy work, unless s or an
// outer scope has a turn already, or the numbers are short. The turn lasts until
// s closes, and meanwhile s must wait for no other operation.
func (s *Scope) TakeTurn(limbs int64) {
	if limbs >= leastTurnLimbs && s.Turn() == nil {
		s.Own(Must(s.m.gate.Enter(s.m.ctx)))
	}
}

// Turn returns the turn that s is under, or nil.
func (s *Scope) Turn() (turn *workers.Turn) {
	for ; s != nil && turn == nil; s = s.parent {
		s.mu.Lock()
		for _, r := range s.owned {
			if owned, ok := r.(*workers.Turn); ok {
				turn = owned
			}
		}
		s.mu.Unlock()
	}
	return turn
}
