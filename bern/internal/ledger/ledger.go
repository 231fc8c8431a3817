package ledger

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/bigspill/bigspill/storage/jobdir"
)

// Dir is the folder of a job directory that holds the ledger.
const Dir = "ledger"

// A Ledger is the volumes in one directory, which its user must have to itself. They
// are named by number. Only the last is ever open for writing, and each run starts
// a new one. The methods may be called concurrently.
type Ledger struct {
	dir jobdir.Dir

	mu      sync.Mutex
	last    int
	current *volume // nil until there is something to write
}

// Open returns the ledger of a job, having tidied up after any crash.
func Open(job jobdir.Dir) (*Ledger, error) {
	// The first release also listed the checkpoints here, as their file names do.
	if err := job.Sub(Dir, "stages").Remove(); err != nil {
		return nil, err
	}
	l := &Ledger{dir: job.Sub(Dir, "residues")}
	return l, l.eachVolume(settle)
}

func volumeName(number int) string { return fmt.Sprintf("%06d", number) }

// eachVolume calls use on the volumes from the oldest on, and drops those that it finds damaged.
func (l *Ledger) eachVolume(use func(volume jobdir.Dir) error) error {
	names, err := l.dir.Names()
	if err != nil {
		return err
	}
	var numbers []int
	for _, name := range names {
		if number, err := strconv.Atoi(name); err == nil && volumeName(number) == name {
			numbers, l.last = append(numbers, number), max(l.last, number)
		}
	}
	slices.Sort(numbers)
	for _, number := range numbers {
		volume := l.dir.Sub(volumeName(number))
		err := use(volume)
		if errors.Is(err, errDamaged) {
			l.dir.Warn(fmt.Errorf("the ledger volume %s is damaged; its residues will be computed again", volume.Path()))
			err = volume.Remove()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A ResidueVisitor is shown the residues of a unit.
type ResidueVisitor func(unit int64, residues []uint64) error

// EachUnit visits the saved units, in no fixed order. It seals the open volume first.
func (l *Ledger) EachUnit(ctx context.Context, visit ResidueVisitor) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if err := l.finish(); err != nil {
		return err
	}
	return l.eachVolume(func(volume jobdir.Dir) error {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		return readSealed(volume, func(key string, value []byte) error {
			unit, err := strconv.ParseInt(key, 10, 64)
			residues, ok := unpack(value)
			if err != nil || !ok {
				return errDamaged
			}
			return visit(unit, residues)
		})
	})
}

// Save records the residues of a unit durably.
func (l *Ledger) Save(unit int64, residues []uint64) (err error) {
	key, value := fmt.Sprintf("%012d", unit), pack(residues)
	if len(value) > maxValueBytes {
		return fmt.Errorf("ledger %s: a value of %d bytes is too long", l.dir.Path(), len(value))
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.current == nil || !l.current.hasRoom(key, value) {
		if err := l.finish(); err != nil {
			return err
		}
		l.last++
		if l.current, err = createVolume(l.dir.Sub(volumeName(l.last))); err != nil {
			return err
		}
	}
	return l.current.put(key, value)
}

func (l *Ledger) finish() error {
	v := l.current
	if l.current = nil; v == nil {
		return nil
	}
	return v.finish()
}

// Close frees the memory of the open volume, and a later Save starts another.
// Whether or not it fails, all that was saved stays saved.
func (l *Ledger) Close() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.finish()
}

// Drop discards all residues.
func (l *Ledger) Drop() error {
	if err := l.Close(); err != nil {
		return err
	}
	return l.dir.Remove()
}
