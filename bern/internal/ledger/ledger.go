package ledger

import (
	"errors"
	"path/filepath"
	"sync"

	"github.com/bigspill/bigspill/apnum"
)

// What a ledger makes in its directory.
const (
	VolumesDir     = "ledger"
	CheckpointsDir = "checkpoints"
)

// A Ledger is the saved work in one directory, which its user must have to itself.
// Its methods may be called concurrently, except Close.
type Ledger struct {
	eng              *apnum.Engine
	files            Files
	dir              string
	warn             func(error)
	stages, residues *series

	mu      sync.Mutex
	records map[string]record // of the checkpoints in force, by name
	serial  int64             // the highest so far
}

// Open returns the ledger in dir, having tidied up after any crash. It calls warn
// about each piece of damage that it or a method finds.
func Open(eng *apnum.Engine, dir string, warn func(error)) (l *Ledger, err error) {
	l = &Ledger{eng: eng, files: Files{eng.Store()}, dir: dir, warn: warn, records: map[string]record{}}
	if l.stages, err = openSeries(l.files, filepath.Join(dir, VolumesDir, "stages"), warn); err != nil {
		return nil, err
	}
	if l.residues, err = openSeries(l.files, filepath.Join(dir, VolumesDir, "residues"), warn); err != nil {
		return nil, err
	}
	if err := l.restoreRecords(); err != nil {
		return nil, err
	}
	return l, nil
}

// Close ends the use of l. Whether or not it fails, all that was saved stays saved.
func (l *Ledger) Close() error { return errors.Join(l.stages.close(), l.residues.close()) }
