package step

import (
	"slices"
	"strings"
	"sync"
)

// A Meter adds up the progress of stages. A nil Meter reports nothing.
type Meter struct {
	mu          sync.Mutex
	report      func(stage string, done float64)
	total, done float64  // costs
	running     []string // the stages in progress
	name        string   // theirs, or that of the last ones
	reported    float64
}

// NewMeter returns a meter for stages whose costs add up to total.
func NewMeter(total float64, report func(stage string, done float64)) *Meter {
	return &Meter{total: total, report: report}
}

// A Stage is the share of a meter that one step and its parts advance.
type Stage struct {
	meter      *Meter
	cost, left float64
}

// Run calls work with s as a new stage. Stages that run at once are reported
// together, as "euler+residues".
func (m *Meter) Run(s Step, name string, cost float64, work func(Step)) {
	if m == nil {
		work(s)
		return
	}
	m.toggle(name)
	s.stage = &Stage{meter: m, cost: cost, left: cost}
	work(s)
	s.Advance(1)
	m.toggle(name)
}

// toggle starts or ends a stage.
func (m *Meter) toggle(name string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if i, found := slices.BinarySearch(m.running, name); found {
		m.running = slices.Delete(m.running, i, i+1)
	} else {
		m.running = slices.Insert(m.running, i, name)
	}
	if len(m.running) > 0 {
		m.name = strings.Join(m.running, "+")
		m.publish()
	}
}

// Finish reports that everything is done.
func (m *Meter) Finish() {
	if m != nil {
		m.report(m.name, 1)
	}
}

func (m *Meter) publish() {
	m.reported = min(m.done/m.total, 1)
	m.report(m.name, m.reported)
}

// Advance records that a further share of the stage of s is done.
func (s Step) Advance(share float64) {
	const leastChange = 1e-4
	if s.stage == nil {
		return
	}
	m := s.stage.meter
	m.mu.Lock()
	defer m.mu.Unlock()
	cost := min(share*s.stage.cost, s.stage.left)
	s.stage.left -= cost
	if m.done += cost; m.done/m.total >= m.reported+leastChange {
		m.publish()
	}
}
