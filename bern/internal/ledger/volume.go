package ledger

// A volume is a Badger database that never outgrows one memtable. So it has no
// compaction and no use for the value log.
//
// Badger writes through mappings of sparse files, where a full disk raises SIGBUS.
// That is fatal in a goroutine of Badger's own, and two kinds of write happen there.
// One is to the log, whose blocks are therefore reserved. The other makes a table of
// the log, in a new file that cannot be reserved. So Badger is never left to do that:
// see table.go.

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
	"github.com/dustin/go-humanize"

	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/jobdir"
)

const (
	volumeBytes    = 512 << 10
	entryBytes     = 256 // bounds what Badger adds to a key and its value
	maxValueBytes  = 64 << 10
	logBytes       = 2 * volumeBytes
	logName        = "00001.mem"
	logHeaderBytes = 20 // the number of an encryption key, which is 0, and a nonce
)

type volume struct {
	dir  jobdir.Dir
	db   *badger.DB
	used int
}

func (v *volume) options() badger.Options {
	o := badger.DefaultOptions(v.dir.Path())
	o.Logger, o.MetricsEnabled = nil, false
	o.BypassLockGuard = true // the job's own lock covers every volume
	o.SyncWrites = true
	o.MemTableSize, o.NumMemtables, o.BaseTableSize = volumeBytes, 1, maxValueBytes
	o.ValueThreshold, o.ValueLogFileSize = maxValueBytes+1, 1<<20
	o.Compression, o.BlockCacheSize = options.None, 0
	o.NumCompactors, o.DetectConflicts = 0, false
	return o
}

// guard runs calls to Badger, and turns their panics and memory faults into errors.
func guard(dir jobdir.Dir, calls func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = fmt.Errorf("%w for a page of a mapped file", storage.ErrNoSpace)
		default:
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			// Badger keeps only the text of the system's errors.
			if full := requireFree(dir, 2*maxValueBytes); full != nil && !errors.Is(err, storage.ErrNoSpace) {
				err = fmt.Errorf("%w: %w", full, err)
			}
			err = fmt.Errorf("ledger %s: %w", dir.Path(), err)
		}
	}()
	return calls()
}

// createVolume returns a new volume to put entries in.
func createVolume(dir jobdir.Dir) (*volume, error) {
	v := &volume{dir: dir}
	if err := dir.Make(); err != nil {
		return nil, err
	}
	if err := requireFree(dir, logBytes+volumeBytes); err != nil {
		return nil, err
	}
	// Badger ends the process if it cannot make this file, so we make it.
	if err := fillWithZeros(dir, "DISCARD", 0, 4096); err != nil {
		return nil, err
	}
	err := guard(dir, func() (err error) {
		v.db, err = badger.Open(v.options())
		return err
	})
	if err != nil {
		return nil, err
	}
	if runtime.GOOS != "windows" { // where no file is sparse
		if err := fillWithZeros(dir, logName, logHeaderBytes, volumeBytes+maxValueBytes); err != nil {
			_ = guard(dir, v.db.Close) // it is empty, so this writes nothing
			return nil, err
		}
	}
	dir.Share(logName)
	dir.Sync() // or a power cut could take the log's name, and every entry with it
	return v, nil
}

// requireFree fails if the disk of dir is known to have fewer bytes free.
func requireFree(dir jobdir.Dir, bytes int64) error {
	if free, err := dir.FS().FreeSpace(dir.Path()); err == nil && free < bytes {
		return fmt.Errorf("%w: only %s is free in %s", storage.ErrNoSpace, humanize.IBytes(uint64(free)), dir.Path())
	}
	return nil
}

// fillWithZeros puts disk blocks behind part of a file, which it creates if need be.
// Not every file system can reserve them without a write.
func fillWithZeros(dir jobdir.Dir, name string, from, to int64) error {
	file, err := dir.FS().OpenFile(dir.Path(name), os.O_RDWR|os.O_CREATE, 0o666)
	if err == nil {
		var n int
		if n, err = file.WriteAt(make([]byte, to-from), from); err == nil && int64(n) < to-from {
			err = io.ErrShortWrite
		}
		err = errors.Join(err, file.Sync(), file.Close())
	}
	return jobdir.MarkFull(err)
}

func entrySize(key string, value []byte) int { return len(key) + len(value) + entryBytes }

func (v *volume) hasRoom(key string, value []byte) bool {
	return v.used+entrySize(key, value) < volumeBytes
}

// put returns once the entry is durable.
func (v *volume) put(key string, value []byte) error {
	// A copy-on-write file system needs new blocks even where they are reserved.
	if err := requireFree(v.dir, 2*maxValueBytes); err != nil {
		return err
	}
	v.used += entrySize(key, value)
	return guard(v.dir, func() error {
		return v.db.Update(func(txn *badger.Txn) error { return txn.Set([]byte(key), value) })
	})
}

// finish makes a table of the log and seals the volume. If it fails, one of the two
// still has every entry, and Badger stays open but idle.
func (v *volume) finish() error {
	if err := tabulate(v.dir); err != nil {
		return err
	}
	// Closing would write a second table, unless there is nothing left to write.
	if err := guard(v.dir, v.db.DropAll); err != nil {
		return err
	}
	if err := guard(v.dir, v.db.Close); err != nil {
		return err
	}
	return seal(v.dir)
}
