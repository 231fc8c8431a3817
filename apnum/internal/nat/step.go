package nat

// Long work is marked as steps, which a job saves and a watcher sees. See package
// work. Where the engine has neither, a step is only an inner scope.
//
// A checkpoint is found by its name and those of the steps around it, perhaps by
// another machine or release. So a routine's outermost name must say all that its
// values depend on (see [Scope.Fingerprint]), and must change when their meaning does.
// Names under it may follow the settings, as long as each has only one meaning.

import (
	"encoding/binary"
	"fmt"
	"slices"
	"unsafe"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/apnum/internal/work"
	"github.com/bigspill/bigspill/storage"
)

// A Step describes a part of long work. apnum.Step explains the fields.
type Step = work.Spec

// Tracks reports whether work on that many limbs is worth marking as steps.
func (s *Scope) Tracks(limbs int64) bool { return s.step.Tracks(64 * min(limbs, storage.MaxWords)) }

// Saves reports whether s is part of a job. If not, names do not matter.
func (s *Scope) Saves() bool { return s.step.Saves() }

// Work returns the step that s is in.
func (s *Scope) Work() *work.Step { return s.step }

// Do calls body with an inner scope, as a step that has no result to save.
func (s *Scope) Do(step Step, body func(s *Scope)) {
	inner := s.Open()
	defer inner.Close()
	s.step.Do(step, func(part *work.Step) bool {
		inner.step = part
		body(inner)
		return true
	})
}

// Resume returns the results of a step, which s owns. It takes them from the job if
// it can. Otherwise it calls compute with an inner scope, from which it keeps what
// that returns, and saves them if they have cost enough.
func (s *Scope) Resume(step Step, compute func(s *Scope) []Signed) (results []Signed) {
	s.Do(step, func(inner *Scope) {
		if results = inner.Restore(); results == nil {
			if results = compute(inner); inner.Due(results...) {
				inner.Checkpoint(results...)
			}
		}
		for _, x := range results {
			inner.Keep(x.Abs)
		}
	})
	return results
}

// ResumeNat is [Scope.Resume] for one result.
func (s *Scope) ResumeNat(step Step, compute func(s *Scope) Nat) Nat {
	return s.Resume(step, func(s *Scope) []Signed { return []Signed{compute(s).Signed()} })[0].Abs
}

// Advance records that a further share of the step is done.
func (s *Scope) Advance(share float64) { s.step.Advance(share) }

// Skip records that an earlier run did a share of the step.
func (s *Scope) Skip(share float64) { s.step.Skip(share) }

// Due reports whether a loop should save this state now.
func (s *Scope) Due(state ...Signed) bool {
	var bits int64
	for _, x := range state {
		bits += x.Abs.BitLen()
	}
	return s.step.Due(bits)
}

// Checkpoint saves the state of the step, and discards what its parts saved.
func (s *Scope) Checkpoint(state ...Signed) {
	const partsPerRecord = 8 // a file costs several waits for the disk
	var records []storage.Record
	for some := range slices.Chunk(state, partsPerRecord) {
		var r storage.Record
		for _, x := range some {
			r.Parts = append(r.Parts, storage.Part{Negative: x.Neg, Bits: x.Abs.BitLen(), Limbs: x.Abs.span})
		}
		records = append(records, r)
	}
	Check(s.step.Save(s.m.ctx, records))
}

// Restore returns the state that the step saved, which s owns, or nil.
func (s *Scope) Restore() (state []Signed) {
	records := Must(s.step.Load(s.m.ctx))
	for _, r := range records {
		for _, part := range r.Parts {
			if array := part.Limbs.Array(); array != nil {
				s.Own(array)
			}
		}
	}
	for _, r := range records {
		for _, part := range r.Parts {
			state = append(state, View(part.Limbs).WithSign(part.Negative))
		}
	}
	return state
}

// Fingerprint returns 32 hexadecimal digits that stand for some numbers in the name
// of a step. Outside a job it reads nothing, and returns "".
func (s *Scope) Fingerprint(numbers ...Signed) string {
	if !s.Saves() {
		return ""
	}
	hash := xxh3.New()
	for _, x := range numbers {
		_ = binary.Write(hash, binary.LittleEndian, int64(x.Sign())*x.Abs.Len()) // a hash cannot fail
		s.scan(x.Abs, func(window []uint64) {
			_, _ = hash.Write(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(window))), 8*len(window)))
		})
	}
	return fmt.Sprintf("%x", hash.Sum128().Bytes())
}
