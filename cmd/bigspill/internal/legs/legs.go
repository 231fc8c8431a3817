// Package legs accounts for a job's time, memory and disk. A leg is one process's
// part in the job. Each keeps a file of its own up to date, so a leg that is killed
// still counts, and the figures can be read while it runs.
package legs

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

// Dir is the folder of a job directory that holds the legs' files.
const Dir = "legs"

const (
	version   = 1
	extension = ".json"
)

// A Leg is what one process recorded.
type Leg struct {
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

// Usage is what one or more legs took.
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

// Total adds up the times and the traffic of legs, and takes the highest of their peaks.
func Total(legs []Leg) Usage {
	total := Usage{Stages: []Stage{}}
	for _, leg := range legs {
		for _, stage := range leg.Stages {
			total.charge(stage.Name, stage.Times)
		}
		total.PeakRSS, total.PeakScratch = max(total.PeakRSS, leg.PeakRSS), max(total.PeakScratch, leg.PeakScratch)
		total.DiskRead += leg.DiskRead
		total.DiskWritten += leg.DiskWritten
	}
	return total
}

// Read returns the legs of a job from the earliest on, and the files that it could not read.
func Read(fsys storage.FS, job string) (legs []Leg, unread []string, err error) {
	entries, err := fsys.ReadDir(filepath.Join(job, Dir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, err
	}
	legs = []Leg{}
	for _, entry := range entries {
		path := filepath.Join(job, Dir, entry.Name())
		if filepath.Ext(path) != extension {
			continue
		}
		if leg, ok := readLeg(fsys, path); ok {
			legs = append(legs, leg)
		} else {
			unread = append(unread, path)
		}
	}
	slices.SortStableFunc(legs, func(a, b Leg) int { return a.Began.Compare(b.Began) })
	return legs, unread, nil
}

func readLeg(fsys storage.FS, path string) (leg Leg, ok bool) {
	const mostBytes = 64 << 10
	file, err := fsys.OpenFile(path, os.O_RDONLY, 0)
	if err != nil {
		return leg, false
	}
	err = errors.Join(json.NewDecoder(io.LimitReader(file, mostBytes)).Decode(&leg), file.Close())
	return leg, err == nil && leg.Version == version
}

// Remove deletes the legs of a job.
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
