// Package runlog accounts for a job's time, memory and disk. A run is one process's
// part in the job. Each keeps a file of its own up to date, so a run that is killed
// still counts, and the figures can be read while it runs.
package runlog

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// Dir is the folder of a job directory that holds the runs' files. The stored
// formats and "job status" call a run a leg.
const Dir = "legs"

const (
	version   = 1
	extension = ".json"
)

// A Run is what one process recorded.
type Run struct {
	Version int       `json:"version"`
	Shard   *int      `json:"shard,omitempty"` // of a worker
	Host    string    `json:"host"`
	Began   time.Time `json:"began"`
	Outcome string    `json:"outcome"` // "" if it is running or was killed
	Stage   string    `json:"stage"`   // the latest
	Done    float64   `json:"done"`    // of the job, or of the shard

	Ramsize  int64         `json:"ramsize_bytes"`
	Threads  int64         `json:"threads"`
	Kernel   config.Kernel `json:"kernel"`
	Directio bool          `json:"directio"`
	Usage
}

// Usage is what one or more runs took.
type Usage struct {
	Times
	PeakRSS     int64   `json:"peak_rss_bytes"`
	PeakScratch int64   `json:"peak_scratch_bytes"`
	DiskRead    int64   `json:"disk_read_bytes"`
	DiskWritten int64   `json:"disk_written_bytes"`
	Stages      []Stage `json:"stages"`
}

// Times are seconds by the clock, and on all processors together.
type Times struct {
	Wall float64 `json:"seconds"`
	CPU  float64 `json:"cpu_seconds"`
}

// A Stage is a named part of the work.
type Stage struct {
	Name string `json:"name"`
	Times
}

func (u *Usage) charge(stage string, t Times) {
	i := slices.IndexFunc(u.Stages, func(s Stage) bool { return s.Name == stage })
	if i < 0 {
		i, u.Stages = len(u.Stages), append(u.Stages, Stage{Name: stage})
	}
	for _, total := range []*Times{&u.Times, &u.Stages[i].Times} {
		total.Wall += t.Wall
		total.CPU += t.CPU
	}
}

// Total adds up the times and the traffic of runs, and takes the highest of their peaks.
func Total(runs []Run) Usage {
	total := Usage{Stages: []Stage{}}
	for _, run := range runs {
		for _, stage := range run.Stages {
			total.charge(stage.Name, stage.Times)
		}
		total.PeakRSS, total.PeakScratch = max(total.PeakRSS, run.PeakRSS), max(total.PeakScratch, run.PeakScratch)
		total.DiskRead += run.DiskRead
		total.DiskWritten += run.DiskWritten
	}
	return total
}

// Read returns the runs of a job from the earliest on, and the files that it could not read.
func Read(fsys storage.FS, job string) (runs []Run, unread []string, err error) {
	entries, err := fsys.ReadDir(filepath.Join(job, Dir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, err
	}
	runs = []Run{}
	for _, entry := range entries {
		path := filepath.Join(job, Dir, entry.Name())
		if filepath.Ext(path) != extension {
			continue
		}
		if run, ok := readRun(fsys, path); ok {
			runs = append(runs, run)
		} else {
			unread = append(unread, path)
		}
	}
	slices.SortStableFunc(runs, func(a, b Run) int { return a.Began.Compare(b.Began) })
	return runs, unread, nil
}

func readRun(fsys storage.FS, path string) (run Run, ok bool) {
	const mostBytes = 64 << 10
	file, err := fsys.OpenFile(path, os.O_RDONLY, 0)
	if err != nil {
		return run, false
	}
	err = errors.Join(json.NewDecoder(io.LimitReader(file, mostBytes)).Decode(&run), file.Close())
	return run, err == nil && run.Version == version
}

// Remove deletes the runs of a job.
func Remove(fsys storage.FS, job string) error {
	dir := filepath.Join(job, Dir)
	entries, err := fsys.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		err = errors.Join(err, fsys.Remove(filepath.Join(dir, entry.Name())))
	}
	return errors.Join(err, fsys.Remove(dir))
}
