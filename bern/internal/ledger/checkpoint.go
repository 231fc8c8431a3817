package ledger

// A checkpoint is a few number files and the record of them. Each save takes a new
// serial number, so it never touches the files of an earlier one, and those go
// only when the new record is durable. A checkpoint is in force unless one with a
// higher serial has its name, or a name that it is under.
//
// The names of the files repeat most of the record. So a complete set of files
// counts even if its record is lost, and a damaged ledger costs no finished stage.

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bigspill/bigspill/apnum"
)

type record struct {
	Name   string  `json:"-"`
	Serial int64   `json:"serial"`
	Count  int     `json:"count"` // of values; 0 withdraws a damaged checkpoint
	Bits   []int64 `json:"bits"`  // of each value; nil if only the files are left
}

func (r record) fileName(i int) string {
	return fmt.Sprintf("%s@%d.%dof%d.spill", strings.ReplaceAll(r.Name, "/", "."), r.Serial, i+1, r.Count)
}

// completeSets returns a record for each checkpoint whose files are all among
// names, which are in order, and the highest serial of any file.
func completeSets(names []string) (sets []record, serial int64) {
	for _, file := range names {
		name, rest, _ := strings.Cut(file, "@")
		r, place := record{Name: strings.ReplaceAll(name, ".", "/")}, 0
		if _, err := fmt.Sscanf(rest, "%d.%dof%d.spill", &r.Serial, &place, &r.Count); err != nil {
			continue
		}
		serial = max(serial, r.Serial)
		complete := place == r.Count && place > 0
		for i := 0; complete && i < r.Count; i++ {
			_, complete = slices.BinarySearch(names, r.fileName(i))
		}
		if complete {
			sets = append(sets, r)
		}
	}
	return sets, serial
}

// HasCheckpoint reports whether the ledger in dir has files for name. It opens
// none of them, so the ledger may be in use.
func HasCheckpoint(files Files, dir, name string) (bool, error) {
	names, err := files.Names(filepath.Join(dir, CheckpointsDir))
	sets, _ := completeSets(names)
	return slices.ContainsFunc(sets, func(r record) bool { return r.Name == name }), err
}

// restoreRecords finds the checkpoints in force, and removes all other files.
func (l *Ledger) restoreRecords() error {
	dir := filepath.Join(l.dir, CheckpointsDir)
	if err := l.files.MakeDir(dir); err != nil {
		return err
	}
	names, err := l.files.Names(dir)
	if err != nil {
		return err
	}
	history, serial := completeSets(names)
	err = l.stages.scan(l.eng.Context(), func(name string, value []byte) error {
		r := record{Name: name}
		if json.Unmarshal(value, &r) != nil || len(r.Bits) != r.Count {
			return errDamaged
		}
		history, serial = append(history, r), max(serial, r.Serial)
		return nil
	})
	if err != nil {
		return err
	}
	slices.SortStableFunc(history, func(a, b record) int { return cmp.Compare(a.Serial, b.Serial) })
	for _, r := range history {
		l.enter(r)
	}
	l.serial = serial

	wanted := map[string]bool{}
	for _, r := range l.records {
		for i := range r.Count {
			wanted[r.fileName(i)] = true
		}
	}
	return l.files.Prune(dir, func(name string) bool { return wanted[name] })
}

// enter puts r in force, and returns the records that it supersedes.
func (l *Ledger) enter(r record) (superseded []record) {
	l.mu.Lock()
	defer l.mu.Unlock()
	under := r.Name + "/"
	maps.DeleteFunc(l.records, func(name string, old record) bool {
		gone := name == r.Name || r.Count > 0 && strings.HasPrefix(name, under)
		if gone {
			superseded = append(superseded, old)
		}
		return gone
	})
	if r.Count > 0 {
		l.records[r.Name] = r
	}
	return superseded
}

func (l *Ledger) newRecord(name string, count int) record {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.serial++
	return record{Name: name, Serial: l.serial, Count: count}
}

func (l *Ledger) path(r record, i int) string {
	return filepath.Join(l.dir, CheckpointsDir, r.fileName(i))
}

// Save replaces the checkpoint called name, durably and all at once. Then it
// discards those whose names start with name + "/".
func (l *Ledger) Save(name string, values []apnum.Int) error {
	r := l.newRecord(name, len(values))
	for i, x := range values {
		bits, err := x.BitLen()
		if err == nil {
			err = x.Save(l.path(r, i))
		}
		if err != nil {
			l.discard(r)
			return err
		}
		r.Bits = append(r.Bits, bits)
	}
	value, _ := json.Marshal(r) // it holds only integers
	if err := l.stages.put(name, value); err != nil {
		return err
	}
	l.discard(l.enter(r)...)
	return nil
}

// discard removes the files of records. The next Open removes any that stay.
func (l *Ledger) discard(records ...record) {
	for _, r := range records {
		for i := range r.Count {
			_ = l.files.FS().Remove(l.path(r, i))
		}
	}
}

// Load returns the values saved under name, or nil if they are missing or damaged.
func (l *Ledger) Load(name string) (values []apnum.Int, err error) {
	l.mu.Lock()
	r := l.records[name]
	l.mu.Unlock()
	for i := 0; i < r.Count && err == nil; i++ {
		var x apnum.Int
		if x, err = l.loadValue(r, i); err == nil {
			values = append(values, x)
		}
	}
	if err == nil {
		return values, nil
	}
	for _, x := range values {
		x.Release()
	}
	if !errors.Is(err, errDamaged) {
		return nil, err
	}
	l.warn(fmt.Errorf("the checkpoint %s is %w; it will be computed again", name, err))
	return nil, l.Save(name, nil)
}

func (l *Ledger) loadValue(r record, i int) (x apnum.Int, err error) {
	path := l.path(r, i)
	n, err := l.eng.Load(path)
	if errors.Is(err, apnum.ErrCorrupt) || isMissing(err, path) {
		return x, fmt.Errorf("%w (%w)", errDamaged, err)
	} else if err != nil {
		return x, err
	}
	x, isInt := n.(apnum.Int)
	bits, err := x.BitLen()
	if err == nil && (!isInt || r.Bits != nil && r.Bits[i] != bits) {
		n.Release()
		err = fmt.Errorf("%w (%s holds another number)", errDamaged, path)
	}
	return x, err
}

// isMissing reports whether err says that path does not exist, rather than some scratch file.
func isMissing(err error, path string) bool {
	cause, ok := errors.AsType[*fs.PathError](err)
	return ok && cause.Path == path && errors.Is(err, fs.ErrNotExist)
}
