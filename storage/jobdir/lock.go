package jobdir

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

const lockName = "job.lock"

// Lock takes the job for this process until the result is closed. It fails with
// [ErrInUse] if another has it.
func (d Dir) Lock(ctx context.Context) (io.Closer, error) {
	// The lock may be held for a moment by a process that is dying, or only looking.
	const patience = time.Second
	deadline := time.Now().Add(patience)
	lock, err := d.Await(ctx, lockName, func() bool { return time.Now().Before(deadline) })
	if lock == nil && err == nil {
		err = fmt.Errorf("%w: another process is running %s; wait for it, stop it, or give another directory", ErrInUse, d.path)
	}
	return lock, err
}

// InUse reports whether a process has the job. One who may not lock it cannot tell.
func (d Dir) InUse() bool {
	lock, err := d.tryLock(lockName)
	if lock != nil {
		_ = lock.Close() // which only unlocks
	}
	return lock == nil && err == nil
}

// Await returns the lock on a file, or nil once it is no longer worth waiting for.
func (d Dir) Await(ctx context.Context, name string, keepWaiting func() bool) (io.Closer, error) {
	for {
		lock, err := d.tryLock(name)
		if errors.Is(err, errors.ErrUnsupported) {
			d.Warn(fmt.Errorf("the file system of %s has no locks, so nothing stops two processes from doing the same work there", d.root))
			return io.NopCloser(nil), nil
		}
		if err != nil {
			return nil, fmt.Errorf("cannot lock the job: %w", MarkFull(err))
		}
		if lock != nil || !keepWaiting() {
			return lock, nil
		}
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		time.Sleep(50 * time.Millisecond)
	}
}

func (d Dir) tryLock(name string) (io.Closer, error) {
	// TryLock would make a file that only this user can open. If this fails, so does that.
	if file, err := d.FS().OpenFile(d.Path(name), os.O_RDONLY|os.O_CREATE, 0o666); err == nil {
		_ = file.Close()
		d.Share(name)
	}
	return d.FS().TryLock(d.Path(name))
}
