package work

// A step that may be recomputed is saved only when that pays. What counts is the
// work that a crash would lose: the step's own time, and that of its parts which
// were not saved. So in a tree of products the small nodes are never saved, the
// largest always are, and between them only every so many levels.

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// A Spec describes a step. apnum.Step explains the fields.
type Spec struct {
	Name  string
	Stage string
	Share float64
	Time  time.Duration
}

// A Step is one part of a computation. Its methods may be called concurrently.
type Step struct {
	parent      *Step
	checkpoints *Checkpoints // nil outside a job
	name        string       // the path of its checkpoint
	watcher     *watcher     // nil if nobody listens
	account     *account     // nil if nothing is being measured
	staged      bool         // whether it or a step around it names the stage
	ended       atomic.Bool

	mu        sync.Mutex
	parts     int           // in progress
	since     time.Time     // when the last of them ended
	unsaved   time.Duration // of work up to then
	ownBytes  int64         // in its checkpoint
	partBytes int64         // in those of its parts
}

// live returns s or, for the numbers that outlive it, the nearest step around it
// that is still in progress.
func (s *Step) live() *Step {
	for s != nil && s.ended.Load() {
		s = s.parent
	}
	return s
}

func (s *Step) inner() *Step {
	if s = s.live(); s == nil {
		return &Step{since: time.Now()}
	}
	return &Step{
		parent: s, checkpoints: s.checkpoints, name: s.name,
		watcher: s.watcher, account: s.account, staged: s.staged, since: time.Now(),
	}
}

// InJob returns s as the root of a job's steps.
func (s *Step) InJob(c *Checkpoints) *Step {
	s = s.inner()
	s.checkpoints, s.name = c, ""
	return s
}

// Watched returns s with its progress going to report alone.
func (s *Step) Watched(report func(Progress)) *Step {
	s = s.inner()
	s.watcher, s.account, s.staged = &watcher{report: report}, nil, false
	return s
}

// Sub returns a part of s that has a name, but no beginning or end.
func (s *Step) Sub(name string) *Step {
	if s == nil {
		return nil
	}
	s = s.inner()
	if s.checkpoints != nil && name != "" {
		s.name = under(s.name, name)
	}
	return s
}

func under(path, name string) string { return strings.TrimPrefix(path+"/"+fileSafe(name), "/") }

// fileSafe returns a name that every file system takes and tells from all others.
func fileSafe(name string) string {
	const longest = 48
	safe := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return '-'
	}, strings.ToLower(name))
	if safe == name && len(name) <= longest {
		return name
	}
	return fmt.Sprintf("%.16s_%x", safe, xxh3.HashString128(name).Bytes())
}

// Tracks reports whether work on numbers of that many bits is worth marking as steps.
func (s *Step) Tracks(bits int64) bool {
	const leastBits, leastBitsIfEager = 1 << 19, 1 << 11
	if s == nil || bits < leastBitsIfEager {
		return false
	}
	return bits >= leastBits || s.checkpoints != nil && s.checkpoints.interval < time.Millisecond
}

// Saves reports whether s is part of a job.
func (s *Step) Saves() bool { return s != nil && s.checkpoints != nil }

// Job returns the directory of the job that s is part of, if any.
func (s *Step) Job() (dir jobdir.Dir, ok bool) {
	if !s.Saves() {
		return dir, false
	}
	return s.checkpoints.job, true
}

// Do calls body with a new part of s. Unless body panics or reports failure, the
// part's whole share of the progress then counts as done.
func (s *Step) Do(spec Spec, body func(*Step) (ok bool)) {
	part := s.Sub(spec.Name)
	if part == nil {
		body(nil)
		return
	}
	part.parent.beginPart()
	defer part.end()
	own, stop := part.measure(spec)
	defer stop()
	if body(part) && own {
		part.advance(1, part.account.resumed.Load())
	}
}

func (s *Step) beginPart() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unsaved = s.unsavedNow()
	s.parts++
}

func (s *Step) unsavedNow() time.Duration {
	if s.parts > 0 {
		return s.unsaved
	}
	return s.unsaved + time.Since(s.since)
}

// risk returns the work that a crash would lose, apart from the parts in progress.
func (s *Step) risk() time.Duration {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.unsaved
}

// end hands to the parent the work that s leaves unsaved.
func (s *Step) end() {
	s.ended.Store(true)
	s.mu.Lock()
	unsaved, bytes := s.unsavedNow(), s.ownBytes+s.partBytes
	s.mu.Unlock()
	parent := s.parent
	parent.mu.Lock()
	defer parent.mu.Unlock()
	parent.parts--
	parent.since = time.Now()
	parent.unsaved += unsaved
	parent.partBytes += bytes
}

// Due reports whether a state of that many bits should be saved now: when the
// work at risk is many times the cost of saving, or nears the job's interval.
// It is also due when that would free much room.
func (s *Step) Due(bits int64) bool {
	const workPerSave, workPerSaveIfOverdue, mostRoom = 40, 10, 3
	if s = s.live(); !s.Saves() || s.name == "" {
		return false
	}
	interval, saving := s.checkpoints.interval, s.checkpoints.saveTime(bits/8)
	enough := min(max(workPerSave*saving, interval/20), interval)
	if s.parent.risk() >= interval { // as in a long sequence of steps, none of them long
		enough = min(enough, workPerSaveIfOverdue*saving)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.unsavedNow() >= enough || s.partBytes > mostRoom*(bits/8)
}

// Save makes records the checkpoint of s, and discards those of its parts. With no
// records it only discards.
func (s *Step) Save(ctx context.Context, records []storage.Record) error {
	if !s.Saves() || s.name == "" {
		return nil
	}
	err := s.checkpoints.save(ctx, s.name, records)
	if err == nil {
		s.secure(records)
	}
	return err
}

// Load returns the checkpoint of s, which the caller must release, or nil.
func (s *Step) Load(ctx context.Context) ([]storage.Record, error) {
	if !s.Saves() || s.name == "" {
		return nil, nil
	}
	records, err := s.checkpoints.load(ctx, s.name)
	if records != nil {
		s.secure(records)
		if s.account != nil {
			s.account.resumed.Store(true)
		}
	}
	return records, err
}

// secure notes that records hold all the work of s so far.
func (s *Step) secure(records []storage.Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.since, s.unsaved, s.ownBytes, s.partBytes = time.Now(), 0, bytesOf(records), 0
}
