package storage

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// An Output is a file that appears whole or not at all. It is written under a
// temporary name, and [Output.Commit] renames it over any earlier file.
// A device or a named pipe is written directly.
//
// A file that can be written but not replaced, such as one that is mounted into a
// container, is overwritten once the output is complete. If that fails, the
// error matches [ErrKept] and says where the complete output is kept.
type Output struct {
	fs    FS
	name  string // as the caller gave it
	path  string // with links followed
	file  File
	claim *claim // nil for a device or pipe
	temp  string
	keep  bool
	err   error // the first failure, or fs.ErrClosed
}

// Create starts an output. It fails now if path cannot be written, so call it
// before a long computation, and defer [Output.Discard].
func (s *Store) Create(path string) (*Output, error) {
	o := &Output{fs: s.fs, name: path, path: path}
	if err := o.open(s.scratch.dirs[0].path); err != nil {
		o.Discard()
		return nil, o.describe(err)
	}
	return o, nil
}

// open uses the spare directory if only the earlier file can be written.
func (o *Output) open(spare string) error {
	// Opening the earlier file shows both what it is and that we may replace it.
	var earlier fs.FileInfo
	file, err := o.fs.OpenFile(o.path, os.O_WRONLY, 0)
	if err == nil {
		earlier, err = file.Stat()
		if err == nil && !earlier.Mode().IsRegular() {
			o.file = file
			return nil
		}
		err = errors.Join(err, file.Close())
	}
	if err != nil && (o.path == "" || !errors.Is(err, fs.ErrNotExist)) {
		return err
	}
	if o.path, err = followLinks(o.path); err != nil {
		return err
	}
	dir := filepath.Dir(o.path)
	sweep(o.fs, dir)
	o.claim, err = newClaim(o.fs, dir)
	if earlier != nil && isPinned(err) && o.fs.MkdirAll(spare, 0o700) == nil {
		o.claim, _ = newClaim(o.fs, spare) // the first failure says more
	}
	if o.claim == nil {
		return err
	}
	o.temp = o.claim.newPath()
	if o.file, err = o.fs.OpenFile(o.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return err
	}
	if earlier != nil {
		_ = o.file.Chmod(earlier.Mode().Perm()) // not every file system has modes
	}
	return nil
}

// followLinks returns the absolute name of the file that path leads to, which
// need not exist.
func followLinks(path string) (string, error) {
	const maxLinks = 40
	for range maxLinks {
		dir, base := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, base)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = dir + string(filepath.Separator) + target
		}
	}
	return filepath.Abs(path)
}

// describe names the output in err, rather than its temporary file.
func (o *Output) describe(err error) error {
	return fmt.Errorf("cannot write %s: %w", o.name, classify(withoutPaths(err)))
}

func withoutPaths(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// Write appends p. After one failure, every Write and Commit fails.
func (o *Output) Write(p []byte) (int, error) {
	if o.err != nil {
		return 0, o.err
	}
	n, err := o.file.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	if err != nil {
		o.err = o.describe(err)
	}
	return n, o.err
}

// KeepOnFailure is for an output that would be costly to make again. If it is
// complete, yet Commit cannot give it its name for whatever reason, it stays
// under another name, which the error gives.
func (o *Output) KeepOnFailure() { o.keep = true }

// Commit makes the file durable and gives it its name.
func (o *Output) Commit() error {
	defer o.Discard()
	if o.err != nil {
		return o.err
	}
	var err error
	if o.claim != nil {
		err = o.file.Sync()
	}
	err = errors.Join(err, o.file.Close())
	o.file = nil
	if err == nil && o.claim != nil {
		err = o.publish(o.temp)
	}
	if err != nil {
		return o.describe(err)
	}
	return nil
}

// publish gives a finished file of the claim the output's name.
func (o *Output) publish(temp string) error {
	err := o.fs.Rename(temp, o.path)
	if err == nil {
		// The earlier file is gone, so it is too late to fail. At worst a power cut
		// brings it back whole.
		_ = o.fs.SyncDir(filepath.Dir(o.path))
		return nil
	}
	if _, lost := o.fs.Lstat(temp); errors.Is(lost, fs.ErrNotExist) || !isPinned(err) && !o.keep {
		return err
	}
	// From here on the result survives a crash, even halfway through the copy.
	kept := o.claim.keep(temp, filepath.Base(o.path))
	if _, absent := o.fs.Lstat(o.path); absent == nil && isPinned(err) {
		if err = overwrite(o.fs, o.path, kept); err == nil {
			_ = o.fs.Remove(kept) // a spare copy does no harm
			return nil
		}
	}
	return fmt.Errorf("%w; %w in %s", withoutPaths(err), ErrKept, kept)
}

// overwrite makes the existing file at path a copy of source. It reserves the
// space first, so that a full disk leaves that file as it was.
func overwrite(fsys FS, path, source string) (err error) {
	from, err := fsys.OpenFile(source, os.O_RDONLY, 0)
	if err != nil {
		return err
	}
	defer func() { _ = from.Close() }() // nothing was written
	to, err := fsys.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, to.Close()) }()
	result, errFrom := from.Stat()
	earlier, errTo := to.Stat()
	if err := errors.Join(errFrom, errTo); err != nil {
		return err
	}
	if more := result.Size() - earlier.Size(); more > 0 {
		if err := to.Reserve(earlier.Size(), more); err != nil {
			return errors.Join(err, to.Truncate(earlier.Size()))
		}
	}
	if _, err := io.Copy(to, from); err != nil {
		return err
	}
	return errors.Join(to.Truncate(result.Size()), to.Sync())
}

// Discard abandons the output, leaving any earlier file as it was. After
// Commit it does nothing.
func (o *Output) Discard() {
	if o.file != nil {
		_ = o.file.Close()
	}
	if o.claim != nil {
		_ = o.claim.release() // the next output in this directory sweeps what stays
	}
	o.file, o.claim = nil, nil
	if o.err == nil {
		o.err = o.describe(fs.ErrClosed)
	}
}
