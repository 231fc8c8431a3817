package runlog

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/bigspill/bigspill/apnum"
)

// period is the most that a killed run leaves out of its account.
const period = 10 * time.Second

// A Recorder keeps the file of this process's run. It is safe for concurrent use.
// Failing to write the file never stops the work.
type Recorder struct {
	eng          *apnum.Engine
	path         string
	peakResident func() int64
	changed      chan struct{}
	writer       sync.WaitGroup

	mu      sync.Mutex
	run     Run
	writing bool
}

// NewRecorder returns the recorder for a process that began at the given time, and
// works on a shard unless that is nil. It writes nothing before the first call of
// Enter, so a process that is turned away leaves no run.
func NewRecorder(eng *apnum.Engine, job string, shard *int, began time.Time, peakResident func() int64) *Recorder {
	cfg := eng.Config()
	host, _ := os.Hostname()
	name := began.UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:8]) + extension
	return &Recorder{
		eng: eng, path: filepath.Join(job, Dir, name), peakResident: peakResident, changed: make(chan struct{}, 1),
		run: Run{
			Version: version, Shard: shard, Host: host, Began: began, Stage: "start",
			Ramsize: cfg.Ramsize, Threads: cfg.NProcessors, Kernel: cfg.Kernel, Directio: cfg.Directio,
		},
	}
}

// Enter records the stage that the work is in, and the share that is done.
func (r *Recorder) Enter(stage string, done float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.run.Done = done; stage == r.run.Stage {
		return
	}
	r.measure()
	r.run.Stage = stage
	if !r.writing {
		r.writing = true
		r.writer.Go(r.keepWriting)
	}
	select {
	case r.changed <- struct{}{}:
	default:
	}
}

// End writes the file for the last time. It must be the last call.
func (r *Recorder) End(outcome string) {
	r.mu.Lock()
	r.run.Outcome = outcome
	r.mu.Unlock()
	close(r.changed)
	r.writer.Wait()
}

// measure charges the time since its last call to the current stage.
func (r *Recorder) measure() {
	run, used := &r.run, r.eng.Stats()
	run.charge(run.Stage, Times{time.Since(run.Began).Seconds() - run.Wall, processorTime().Seconds() - run.CPU})
	run.PeakRSS, run.PeakScratch = r.peakResident(), used.PeakScratch
	run.DiskRead, run.DiskWritten = used.DiskRead, used.DiskWritten
}

func (r *Recorder) keepWriting() {
	for running := true; running; {
		select {
		case _, running = <-r.changed:
		case <-time.After(period):
		}
		r.mu.Lock()
		r.measure()
		text, _ := json.Marshal(r.run) // every number in it is finite
		r.mu.Unlock()
		_ = r.write(append(text, '\n'))
	}
}

// write replaces the file. Unlike a storage.Output it does not list the directory,
// which thousands of workers may share.
func (r *Recorder) write(text []byte) error {
	fsys, temp := r.eng.Store().FS(), r.path+".new"
	if err := fsys.MkdirAll(filepath.Dir(r.path), 0o777); err != nil {
		return err
	}
	file, err := fsys.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, fsys.Remove(temp))
	}
	return fsys.Rename(temp, r.path)
}
