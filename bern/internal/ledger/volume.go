package ledger

// A volume is a Badger database that never outgrows one memtable. So it has no
// compaction and no use for the value log, and it writes to disk in only three
// places: headers as it opens, the write-ahead log, and one table as it closes.
//
// All three go through mappings of sparse files, where a full disk raises SIGBUS,
// and the last two do so in goroutines of Badger's own. Hence the log's blocks
// are reserved, and a spare file holds the table's until the moment of closing.

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
)

const (
	volumeBytes   = 512 << 10
	entryBytes    = 256 // bounds what Badger adds to a key and its value
	maxValueBytes = 64 << 10

	tableBytes = volumeBytes + 128<<10 // bounds what closing writes
	logBytes   = 2 * volumeBytes

	logName   = "00001.mem"
	spareName = "spare"

	// There Badger cannot open a database for reading only, and no file is sparse.
	onWindows = runtime.GOOS == "windows"
)

type volume struct {
	files Files
	dir   string
	db    *badger.DB
	fault listener
	used  int
}

// A listener is a logger that keeps the first of Badger's errors and drops the rest.
type listener chan error

func (l listener) Errorf(format string, args ...any) {
	select {
	case l <- fmt.Errorf(format, args...):
	default:
	}
}

func (listener) Warningf(string, ...any) {}
func (listener) Infof(string, ...any)    {}
func (listener) Debugf(string, ...any)   {}

func (v *volume) options(readOnly bool) badger.Options {
	o := badger.DefaultOptions(v.dir)
	o.ReadOnly, o.Logger, o.MetricsEnabled = readOnly, v.fault, false
	o.BypassLockGuard = true // the job's own lock covers every volume
	o.SyncWrites, o.VerifyValueChecksum, o.ChecksumVerificationMode = true, true, options.OnBlockRead
	o.MemTableSize, o.NumMemtables, o.BaseTableSize = volumeBytes, 1, maxValueBytes
	o.ValueThreshold, o.ValueLogFileSize = maxValueBytes+1, 1<<20
	o.Compression, o.BlockCacheSize, o.BloomFalsePositive = options.None, 0, 0
	o.NumCompactors, o.DetectConflicts = 0, false
	return o
}

// guard runs calls to Badger, and turns their panics and memory faults into errors.
func (v *volume) guard(calls func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			err = fmt.Errorf("ledger %s: %w", v.dir, err)
		}
	}()
	return calls()
}

func openVolume(files Files, dir string, readOnly bool) (*volume, error) {
	v := &volume{files: files, dir: dir, fault: make(listener, 1)}
	if !readOnly {
		if err := v.prepare(); err != nil {
			return nil, err
		}
	}
	return v, v.guard(func() (err error) {
		v.db, err = badger.Open(v.options(readOnly))
		return err
	})
}

// prepare makes sure that there is room to open the volume and flush its log.
func (v *volume) prepare() error {
	const room = logBytes + tableBytes + 256<<10
	if err := v.files.requireFree(v.dir, room); err != nil {
		return err
	}
	// Badger ends the process if it cannot make this file, so we make it.
	if err := v.files.reserve(v.path("DISCARD"), 4096); err != nil {
		return err
	}
	// A quota does not show in the free space.
	if err := v.files.reserve(v.path(spareName), room); err != nil {
		return err
	}
	return v.files.FS().Remove(v.path(spareName))
}

func (v *volume) path(name string) string { return filepath.Join(v.dir, name) }

// createVolume returns a new volume to put entries in.
func createVolume(files Files, dir string) (*volume, error) {
	if err := files.MakeDir(dir); err != nil {
		return nil, err
	}
	v, err := openVolume(files, dir, false)
	if err != nil {
		return nil, err
	}
	if err = files.reserve(v.path(spareName), tableBytes); err == nil && !onWindows {
		err = files.reserve(v.path(logName), logBytes)
	}
	if err != nil {
		_ = v.close() // it is empty, so this writes nothing
		return nil, err
	}
	_ = files.FS().SyncDir(dir) // not every file system can
	return v, nil
}

func entrySize(key string, value []byte) int { return len(key) + len(value) + entryBytes }

func (v *volume) hasRoom(key string, value []byte) bool {
	return v.used+entrySize(key, value) < volumeBytes
}

// put returns once the entry is durable.
func (v *volume) put(key string, value []byte) error {
	// A copy-on-write file system needs new blocks even where they are reserved.
	if err := v.files.requireFree(v.dir, 2*maxValueBytes); err != nil {
		return err
	}
	v.used += entrySize(key, value)
	return v.guard(func() error {
		return v.db.Update(func(txn *badger.Txn) error { return txn.Set([]byte(key), value) })
	})
}

// A visitor is shown an entry, whose value it must not keep.
type visitor func(key string, value []byte) error

func (v *volume) scan(visit visitor) (err error) {
	failure := v.guard(func() error {
		return v.db.View(func(txn *badger.Txn) error {
			entries := txn.NewIterator(badger.IteratorOptions{})
			defer entries.Close()
			var value []byte
			for entries.Rewind(); entries.Valid() && err == nil; entries.Next() {
				item := entries.Item()
				if value, err = item.ValueCopy(value); err == nil {
					err = visit(string(item.Key()), value)
				}
			}
			return nil
		})
	})
	return errors.Join(err, failure)
}

// finish flushes the log to a table and seals the volume. If it fails, the log
// still has every entry.
func (v *volume) finish() error {
	_ = v.files.FS().Remove(v.path(spareName)) // if it stays, there may be room without it
	if err := v.files.requireFree(v.dir, int64(v.used)+32<<10); err != nil {
		return err // Badger stays open but idle, as it cannot close without writing
	}
	if err := v.close(); err != nil {
		return err
	}
	return seal(v.files, v.dir)
}

// close does not wait for a flush that has failed, which Badger retries for ever.
func (v *volume) close() error {
	closed := make(chan error, 1)
	go func() { closed <- v.guard(v.db.Close) }()
	select {
	case err := <-closed:
		return err
	case err := <-v.fault:
		return fmt.Errorf("ledger %s: %w", v.dir, err)
	}
}
