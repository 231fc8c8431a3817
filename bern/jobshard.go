package bern

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/ledger"
)

// A MissingShardsError says that [Job.Finish] came too early.
type MissingShardsError struct{ Shards []int }

func (e *MissingShardsError) Error() string {
	return fmt.Sprintf("%d of the job's shards are missing, starting with shard %d", len(e.Shards), e.Shards[0])
}

// JobStatus says how far a job is.
type JobStatus struct {
	Finished bool  // it holds the numerator, and needs no more shards
	Running  bool  // a process is in [Job.Number] or [Job.Finish], or has yet to close the job
	Missing  []int // the shards that have no sound file, in order
	Bytes    int64 // in its directory
}

// Status reads every shard file of an unfinished job, and warns of those that are
// damaged. It may be called while other processes work.
func (j *Job) Status() (s JobStatus, err error) {
	defer try.Catch(&err)
	s = JobStatus{Finished: j.finished(), Running: j.dir.InUse(), Bytes: j.dir.Size()}
	for index := 0; index < j.Shards() && !s.Finished; index++ {
		if !try.Must(j.hasShard(index)) {
			s.Missing = append(s.Missing, index)
		}
	}
	return s, nil
}

func (j *Job) shard(index int) ledger.Shard {
	return ledger.Shard{Engine: j.eng, Dir: j.dir.Sub(shardsDir), Job: j.manifest.Checksum(), Index: index}
}

// hasShard checks a shard's file.
func (j *Job) hasShard(index int) (bool, error) {
	switch err := j.shard(index).Check(); {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case errors.Is(err, apnum.ErrCorrupt):
		j.dir.Warn(fmt.Errorf("shard %d is damaged (%w); it has to be computed again", index, err))
		return false, nil
	default:
		return err == nil, err
	}
}

// absentShards lists those that have no file at all.
func (j *Job) absentShards() (absent []int) {
	names := try.Must(j.dir.Sub(shardsDir).Names())
	for index := range j.Shards() {
		if _, found := slices.BinarySearch(names, j.shard(index).Name()); !found {
			absent = append(absent, index)
		}
	}
	return absent
}

// A shardSet reads a job's shard files, and checks each once.
type shardSet struct {
	job   *Job
	mu    sync.Mutex
	sound map[int]bool
}

func (j *Job) newShardSet() *shardSet { return &shardSet{job: j, sound: map[int]bool{}} }

func (s *shardSet) has(index int) (sound bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	sound, checked := s.sound[index]
	if !checked && index < s.job.Shards() {
		if sound, err = s.job.hasShard(index); err == nil {
			s.sound[index] = sound
		}
	}
	return sound, err
}

func (s *shardSet) eachUnit(visit ledger.ResidueVisitor) error {
	for index := range s.job.Shards() {
		sound, err := s.has(index)
		if sound {
			err = s.job.shard(index).EachUnit(visit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// numbers returns a shard's Euler factors, or nil.
func (s *shardSet) numbers(index int) ([]apnum.Int, error) {
	if s == nil {
		return nil, nil
	}
	if sound, err := s.has(index); !sound {
		return nil, err
	}
	return s.job.shard(index).Numbers()
}
