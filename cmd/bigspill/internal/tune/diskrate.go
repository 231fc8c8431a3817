package tune

import (
	"context"
	"errors"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// diskRate writes an array to the scratch directories and reads it back, past the
// page cache. It returns the bytes a second for one of them, in whole megabytes.
func diskRate(ctx context.Context, cfg config.Config) (rate int64, err error) {
	const (
		streams, pieceWords, pieces = 2, 1 << 17, 128
		enough, megabyte            = time.Second, 1_000_000
	)
	cfg.Directio, cfg.Ramsize, cfg.Maxblocksize, cfg.Memorythreshold = true, config.PromisedRamsize, 0, 0
	store, err := storage.Open(cfg, nil)
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, store.Close()) }()
	array, err := store.NewOnDisk(pieces * pieceWords)
	if err != nil {
		return 0, err
	}
	lease, err := store.Lease(ctx, streams*pieceWords)
	if err != nil {
		return 0, err
	}
	for i := range lease.Words() {
		lease.Words()[i] = uint64(i) * uint64(i) * 0x9e3779b97f4a7c15 // which no disk can compress
	}
	sweep := func(move func(s storage.Span, words []uint64, off int64) error) error {
		var group errgroup.Group
		for stream := range int64(streams) {
			group.Go(func() (err error) {
				for i := stream; i < pieces && err == nil; i += streams {
					err = errors.Join(context.Cause(ctx), move(array.Span(), lease.Words()[stream*pieceWords:][:pieceWords], i*pieceWords))
				}
				return err
			})
		}
		return group.Wait()
	}
	start := time.Now()
	for time.Since(start) < enough {
		if err := errors.Join(sweep(storage.Span.Write), sweep(storage.Span.Read)); err != nil {
			return 0, err
		}
	}
	moved := store.Stats()
	each := float64(moved.DiskRead+moved.DiskWritten) / time.Since(start).Seconds() / float64(len(cfg.ScratchDirs()))
	return max(int64(each/megabyte), 1) * megabyte, nil
}
