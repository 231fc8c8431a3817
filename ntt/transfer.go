package ntt

import (
	"golang.org/x/sync/errgroup"

	"github.com/bigspill/bigspill/storage"
)

const pageWords = 512

// transfer moves words from the start of a span, or to it.
type transfer struct {
	span  storage.Span
	words []uint64
	write bool
}

// appendOverlap appends the transfer between words, which stand for those of span
// from at on, and whatever part of them span has.
func appendOverlap(list []transfer, span storage.Span, at int64, words []uint64, write bool) []transfer {
	if lo, hi := max(at, 0), min(at+int64(len(words)), span.Len()); lo < hi {
		list = append(list, transfer{span.Slice(lo, hi), words[lo-at : hi-at], write})
	}
	return list
}

// move carries out transfers that are independent of each other.
func (j *job) move(list []transfer) error {
	return j.store.Transfer(len(list), func(i int) error {
		t := list[i]
		if err := j.ctx.Err(); err != nil {
			return err
		}
		if t.write {
			return t.span.Write(t.words, 0)
		}
		return t.span.Read(t.words, 0)
	})
}

// moveMeanwhile starts the transfers of one list, and after them those of another.
func (j *job) moveMeanwhile(group *errgroup.Group, first, then []transfer) {
	if len(first)+len(then) == 0 {
		return
	}
	j.moving.Add(1)
	group.Go(func() error {
		defer j.moving.Add(-1)
		if err := j.move(first); err != nil {
			return err
		}
		return j.move(then)
	})
}

// pass is a series of steps that each load a slot of the workspace, compute in
// it, and store it. Either kind of transfer may be nil.
type pass struct {
	steps       int
	load, store func(step int, slot workspace) []transfer
	compute     func(step int, slot workspace)
}

// runPass computes in one slot while the others are on their way to or from the disk.
func (j *job) runPass(p pass, slots []workspace) (err error) {
	list := func(transfers func(int, workspace) []transfer, step int) []transfer {
		if transfers == nil || step >= p.steps {
			return nil
		}
		return transfers(step, slots[step%len(slots)])
	}
	moving := make(slotTransfers, len(slots))
	defer moving.finish(&err)
	for step := range slots {
		j.moveMeanwhile(&moving[step], nil, list(p.load, step))
	}
	for step := range p.steps {
		slot := step % len(slots)
		if err := moving[slot].Wait(); err != nil {
			return err
		}
		p.compute(step, slots[slot])
		j.moveMeanwhile(&moving[slot], list(p.store, step), list(p.load, step+len(slots)))
	}
	return j.ctx.Err()
}

// slotTransfers holds the transfers that are under way for each slot of the workspace.
type slotTransfers []errgroup.Group

// finish waits for all of them, and stores the first error in *err unless that has one.
func (t slotTransfers) finish(err *error) {
	for i := range t {
		if failure := t[i].Wait(); *err == nil {
			*err = failure
		}
	}
}
