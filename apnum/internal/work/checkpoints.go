package work

// A checkpoint is a few number files, whose names are all the record that it needs.
// Each save takes a new serial number, so it never touches the files of an earlier
// one, and those go only when the new ones are durable. A complete set of files is
// in force unless one with a higher serial has its name, or a name that it is under.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// CheckpointsDir is the folder of a job directory that holds the checkpoints.
const CheckpointsDir = "checkpoints"

// Checkpoints are those in one directory, which their user must have to itself.
// The methods may be called concurrently.
type Checkpoints struct {
	store    *storage.Store
	job, dir jobdir.Dir
	interval time.Duration // the most work that a step leaves unsaved

	open   sync.RWMutex // read-locked while files change
	closed bool

	mu         sync.Mutex
	inForce    map[string]fileSet // by name
	serial     int64              // the highest so far
	savedBytes float64
	savingTime time.Duration
}

// A fileSet is the files of one save.
type fileSet struct {
	name   string
	serial int64
	count  int
}

func (f fileSet) fileName(i int) string {
	return fmt.Sprintf("%s@%d.%dof%d.spill", strings.ReplaceAll(f.name, "/", "."), f.serial, i+1, f.count)
}

// completeSets returns each set whose files are all among names, which are in
// order, and the highest serial of any file.
func completeSets(names []string) (sets []fileSet, serial int64) {
	for _, file := range names {
		name, rest, _ := strings.Cut(file, "@")
		f, place := fileSet{name: strings.ReplaceAll(name, ".", "/")}, 0
		if _, err := fmt.Sscanf(rest, "%d.%dof%d.spill", &f.serial, &place, &f.count); err != nil {
			continue
		}
		serial = max(serial, f.serial)
		complete := place == f.count && place > 0
		for i := 0; complete && i < f.count; i++ {
			_, complete = slices.BinarySearch(names, f.fileName(i))
		}
		if complete {
			sets = append(sets, f)
		}
	}
	return sets, serial
}

// Saved reports whether the job in dir has files for a checkpoint. It opens none of
// them, so the job may be in use.
func Saved(dir jobdir.Dir, path []string) (bool, error) {
	var name string
	for _, part := range path {
		name = under(name, part)
	}
	names, err := dir.Sub(CheckpointsDir).Names()
	sets, _ := completeSets(names)
	return slices.ContainsFunc(sets, func(f fileSet) bool { return f.name == name }), err
}

// OpenCheckpoints finds the checkpoints in force in a job, and removes all other
// files from their folder.
func OpenCheckpoints(store *storage.Store, job jobdir.Dir, interval time.Duration) (*Checkpoints, error) {
	c := &Checkpoints{store: store, job: job, dir: job.Sub(CheckpointsDir), interval: interval, inForce: map[string]fileSet{}}
	if err := c.dir.Make(); err != nil {
		return nil, err
	}
	names, err := c.dir.Names()
	if err != nil {
		return nil, err
	}
	var history []fileSet
	history, c.serial = completeSets(names)
	slices.SortFunc(history, func(a, b fileSet) int { return cmp.Compare(a.serial, b.serial) })
	for _, f := range history {
		c.enter(f)
	}
	wanted := map[string]bool{}
	for _, f := range c.inForce {
		for i := range f.count {
			wanted[f.fileName(i)] = true
		}
	}
	return c, c.dir.Prune(func(name string) bool { return wanted[name] })
}

// Close waits for the saves in progress. Later ones do nothing, and nothing is found.
func (c *Checkpoints) Close() {
	c.open.Lock()
	defer c.open.Unlock()
	c.closed = true
}

// enter puts f in force, unless it is empty, and returns the sets that it supersedes.
func (c *Checkpoints) enter(f fileSet) (superseded []fileSet) {
	c.mu.Lock()
	defer c.mu.Unlock()
	prefix := f.name + "/"
	maps.DeleteFunc(c.inForce, func(name string, old fileSet) bool {
		gone := name == f.name || strings.HasPrefix(name, prefix)
		if gone {
			superseded = append(superseded, old)
		}
		return gone
	})
	if f.count > 0 {
		c.inForce[f.name] = f
	}
	return superseded
}

// save replaces the checkpoint called name, durably and all at once. Then it
// discards those under that name. With no records it only discards.
func (c *Checkpoints) save(ctx context.Context, name string, records []storage.Record) error {
	c.open.RLock()
	defer c.open.RUnlock()
	if c.closed {
		return nil
	}
	c.mu.Lock()
	c.serial++
	f, start := fileSet{name, c.serial, len(records)}, time.Now()
	c.mu.Unlock()

	for i, r := range records {
		if err := c.dir.Create(f.fileName(i), func(w io.Writer) error { return c.store.WriteRecord(ctx, w, r) }); err != nil {
			c.discard(f)
			return err
		}
	}
	c.discard(c.enter(f)...)

	c.mu.Lock()
	defer c.mu.Unlock()
	c.savedBytes += float64(bytesOf(records) + syncBytes)
	c.savingTime += time.Since(start)
	return nil
}

// syncBytes is how much could be written in the time that a save waits for the disk.
const syncBytes = 4 << 20

// saveTime estimates a save from those so far, and at first from a modest disk.
func (c *Checkpoints) saveTime(bytes int64) time.Duration {
	const firstBytes, firstTime = 20 << 20, 100 * time.Millisecond
	c.mu.Lock()
	defer c.mu.Unlock()
	return time.Duration(min(float64(bytes+syncBytes)/(c.savedBytes+firstBytes)*float64(c.savingTime+firstTime), float64(time.Hour)))
}

func bytesOf(records []storage.Record) (bytes int64) {
	for _, r := range records {
		for _, part := range r.Parts {
			bytes += part.Bits / 8
		}
	}
	return bytes
}

// discard removes the files of sets. The next run removes any that stay.
func (c *Checkpoints) discard(sets ...fileSet) {
	for _, f := range sets {
		for i := range f.count {
			_ = c.dir.FS().Remove(c.dir.Path(f.fileName(i)))
		}
	}
}

// load returns the records saved under name, which the caller must release, or nil
// if they are missing or damaged.
func (c *Checkpoints) load(ctx context.Context, name string) (records []storage.Record, err error) {
	c.open.RLock()
	defer c.open.RUnlock()
	c.mu.Lock()
	f := c.inForce[name]
	c.mu.Unlock()
	for i := 0; i < f.count && !c.closed; i++ {
		path := c.dir.Path(f.fileName(i))
		err := c.dir.Use(f.fileName(i), func(file *io.SectionReader) error {
			r, err := c.store.ReadRecord(ctx, file)
			records = append(records, r)
			return err
		})
		if err == nil {
			continue
		}
		for _, r := range records {
			r.Release()
		}
		if !errors.Is(err, storage.ErrCorrupt) && !isMissing(err, path) {
			return nil, err
		}
		c.dir.Warn(fmt.Errorf("the checkpoint %s is damaged (%s: %w); it will be computed again", name, path, err))
		c.mu.Lock()
		delete(c.inForce, name)
		c.mu.Unlock()
		c.discard(f)
		return nil, nil
	}
	return records, nil
}

// isMissing reports whether err says that path does not exist, rather than some scratch file.
func isMissing(err error, path string) bool {
	cause, ok := errors.AsType[*fs.PathError](err)
	return ok && cause.Path == path && errors.Is(err, fs.ErrNotExist)
}
