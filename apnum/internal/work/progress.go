package work

// Progress is counted in estimated seconds. The outermost step that has an estimate
// or a stage opens a meter. Each part of it has an account of its own, so a part
// whose estimates are off cannot advance the whole by more than its share.

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// Progress says how far work is. apnum.Progress explains the fields.
type Progress struct {
	Stage string
	Done  float64
	Left  time.Duration
}

// A watcher hears of one meter at a time. Its lock guards that meter's accounts too.
type watcher struct {
	mu      sync.Mutex
	report  func(Progress)
	current *meter
}

type meter struct {
	*watcher
	whole     *account
	estimated bool // or else the whole costs 1, and only shares count
	began     time.Time
	skipped   float64  // cost that an earlier run had done
	running   []string // the stages in progress, in order of name
	last      Progress
}

// An account is the cost of one step, and what is left of it.
type account struct {
	meter      *meter
	outer      *account
	cost, left float64
	resumed    atomic.Bool // a checkpoint stood in for some of the work, so what is left at the end was skipped
}

// measure starts the progress of a new step. It reports whether the step has an
// account of its own, and returns the function that ends its stage and its meter.
func (s *Step) measure(spec Spec) (own bool, stop func()) {
	w, outer := s.watcher, s.account
	if w == nil || spec.Time <= 0 && spec.Share <= 0 && spec.Stage == "" {
		return false, func() {}
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case outer == nil && (w.current != nil || spec.Time <= 0 && spec.Stage == ""):
		return false, func() {}
	case outer == nil:
		m := &meter{watcher: w, estimated: spec.Time > 0, began: time.Now()}
		cost := cmp.Or(max(spec.Time.Seconds(), 0), 1)
		m.whole = &account{meter: m, cost: cost, left: cost}
		w.current, s.account = m, m.whole
	case spec.Share > 0:
		s.account = outer.part(spec.Share * outer.cost)
	case spec.Time > 0 && outer.meter.estimated:
		s.account = outer.part(min(spec.Time.Seconds(), outer.left))
	case spec.Time > 0:
		s.account = outer.part(0)
	}
	m, names := s.account.meter, spec.Stage != "" && !s.staged
	if names {
		s.staged = true
		m.running = append(m.running, spec.Stage)
		slices.Sort(m.running)
		m.publish()
	}
	return s.account != outer, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		if i := slices.Index(m.running, spec.Stage); names {
			if m.running = slices.Delete(m.running, i, i+1); len(m.running) > 0 {
				m.publish()
			}
		}
		if outer == nil {
			w.current = nil
		}
	}
}

func (a *account) part(cost float64) *account {
	return &account{meter: a.meter, outer: a, cost: cost, left: cost}
}

// Advance records that a further share of s is done.
func (s *Step) Advance(share float64) { s.advance(share, false) }

// Skip records that an earlier run did a share of s, which says nothing of the pace.
func (s *Step) Skip(share float64) { s.advance(share, true) }

func (s *Step) advance(share float64, skipped bool) {
	const leastChange = 1e-4
	if s == nil || s.account == nil || !(share > 0) {
		return
	}
	m := s.account.meter
	m.mu.Lock()
	defer m.mu.Unlock()
	cost := min(share, 1) * s.account.cost
	for a := s.account; a != nil; a = a.outer {
		cost = min(cost, a.left)
		a.left -= cost
	}
	if skipped {
		m.skipped += cost
	}
	if done := m.done(); done >= m.last.Done+leastChange || done == 1 && m.last.Done < 1 {
		m.publish()
	}
}

func (m *meter) done() float64 { return 1 - m.whole.left/m.whole.cost }

func (m *meter) publish() {
	if len(m.running) > 0 {
		m.last.Stage = strings.Join(slices.Compact(slices.Clone(m.running)), "+")
	}
	if m.last.Done, m.last.Left = m.done(), m.timeLeft(); m.last.Stage != "" && m.current == m {
		m.report(m.last)
	}
}

// timeLeft extends the pace so far. Until that means much, it leans on the estimate.
func (m *meter) timeLeft() time.Duration {
	const trustedShare, longest = 0.02, 1 << 62
	worked, elapsed := m.whole.cost-m.whole.left-m.skipped, time.Since(m.began).Seconds()
	if m.estimated {
		worked, elapsed = worked+trustedShare*m.whole.cost, elapsed+trustedShare*m.whole.cost
	} else if worked < 1e-4 {
		return 0
	}
	return time.Duration(min(m.whole.left*elapsed/worked*1e9, longest))
}
