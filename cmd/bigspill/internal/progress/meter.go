// Package progress times the stages of a computation and shows how far it is.
//
// Workers only record numbers. A goroutine of the Meter's own looks at them
// now and then, so a slow terminal never holds up the arithmetic, and short
// work shows nothing.
package progress

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"time"
)

// A Stage is a named part of a computation.
type Stage struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
	Traffic
}

// Traffic counts the bytes that have come from the disk and gone to it.
type Traffic struct {
	Read    int64 `json:"disk_read_bytes"`
	Written int64 `json:"disk_written_bytes"`
}

// unnamed is the stage that gets the traffic outside all others.
const unnamed = "other"

// A Meter follows one computation. It is safe for concurrent use.
type Meter struct {
	mu      sync.Mutex
	stages  []Stage
	current string    // "" between stages
	began   time.Time // when the current stage did

	traffic func() Traffic // the totals so far
	counted Traffic        // the part of them that stages have got

	fraction float64
	since    time.Time // when the fraction was first known
	initial  float64   // its value then: resumed work starts above 0

	left     time.Duration // as last reported, or 0 if the pace has to tell
	reported time.Time

	hide func() // ends the display, if there is one
}

// Update records the stage that the work is in, and the fraction done, from 0
// to 1. The fraction may run on through several stages; a stage that begins at
// 0, or lower than the last one ended, starts a new count.
func (m *Meter) Update(stage string, fraction float64) { m.Report(stage, fraction, 0) }

// Report is [Meter.Update] for work that knows how much time it has left.
func (m *Meter) Report(stage string, fraction float64, left time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.left, m.reported = left, time.Now()
	if stage != m.current || fraction == 0 && m.fraction > 0 {
		m.endStage()
		m.current, m.began = stage, time.Now()
		if fraction == 0 || fraction < m.fraction || m.since.IsZero() {
			m.since, m.initial, m.fraction = m.began, fraction, 0
		}
	}
	m.fraction = min(max(m.fraction, fraction), 1)
}

// Begin starts a stage whose progress is not known.
func (m *Meter) Begin(stage string) { m.Update(stage, 0) }

// Count makes m share out among the stages what traffic reports.
func (m *Meter) Count(traffic func() Traffic) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.traffic = traffic
}

// endStage adds the current stage's time and traffic to the totals for its name.
func (m *Meter) endStage() {
	name, before := m.current, m.counted
	if m.traffic != nil {
		m.counted = m.traffic()
	}
	if name == "" && m.counted == before {
		return
	}
	name = cmp.Or(name, unnamed)
	i := slices.IndexFunc(m.stages, func(s Stage) bool { return s.Name == name })
	if i < 0 {
		i, m.stages = len(m.stages), append(m.stages, Stage{Name: name})
	}
	if m.current != "" {
		m.stages[i].Seconds += time.Since(m.began).Seconds()
	}
	m.stages[i].Read += m.counted.Read - before.Read
	m.stages[i].Written += m.counted.Written - before.Written
	m.current = ""
}

// Stages ends the current stage and lists them all, in order of first appearance.
func (m *Meter) Stages() []Stage {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.endStage()
	return append([]Stage{}, m.stages...)
}

// A reading is the state of the current stage.
type reading struct {
	stage         string
	fraction      float64
	elapsed, left time.Duration
}

func (m *Meter) read() reading {
	m.mu.Lock()
	defer m.mu.Unlock()
	r := reading{stage: m.current, fraction: m.fraction, elapsed: time.Since(m.since)}
	if m.left > 0 {
		// Between reports it counts down, but a step that overruns must not seem to end the work.
		r.left = max(m.left-time.Since(m.reported), m.left/4)
	} else if gained := m.fraction - m.initial; gained >= 1e-4 {
		r.left = time.Duration(float64(r.elapsed) * (1 - r.fraction) / gained)
	}
	return r
}

// outlook says how far the work is and, if its pace is known, how long it has to go.
func (r reading) outlook() string {
	if r.left == 0 {
		return fmt.Sprintf("%v so far", r.elapsed.Round(time.Second))
	}
	return fmt.Sprintf("%d%%, %v left", int(100*r.fraction), max(r.left.Round(time.Second), time.Second))
}
