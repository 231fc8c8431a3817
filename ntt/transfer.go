package ntt

import (
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/bigspill/bigspill/storage"
)

const (
	pageWords = 512
	// queueDepth is how many transfers are under way at once. A solid-state disk
	// needs several to reach its speed.
	queueDepth = 4
)

// transfer moves words from the start of a span, or to it.
type transfer struct {
	span  storage.Span
	words []uint64
	write bool
}

// blocks appends t to list, cut into transfers of at most Blocksize.
func (j *job) blocks(list []transfer, t transfer) []transfer {
	// Keep the list short when Blocksize is tiny.
	block := max(int(j.cfg.Blocksize), len(t.words)/1024&^(pageWords-1))
	for at := 0; at < len(t.words); at += block {
		end := min(at+block, len(t.words))
		list = append(list, transfer{t.span.Slice(int64(at), int64(end)), t.words[at:end], t.write})
	}
	return list
}

// appendOverlap appends the transfer between words, which stand for those of span
// from at on, and whatever part of them span has.
func appendOverlap(list []transfer, span storage.Span, at int64, words []uint64, write bool) []transfer {
	if lo, hi := max(at, 0), min(at+int64(len(words)), span.Len()); lo < hi {
		list = append(list, transfer{span.Slice(lo, hi), words[lo-at : hi-at], write})
	}
	return list
}

func wordsMoved(list []transfer) (words int) {
	for _, t := range list {
		words += len(t.words)
	}
	return words
}

// move carries out transfers that are independent of each other.
func (j *job) move(list []transfer) error {
	if len(list) == 1 {
		return j.moveOne(list[0])
	}
	var next atomic.Int64
	var group errgroup.Group
	for range min(queueDepth, len(list)) {
		group.Go(func() error {
			for i := next.Add(1) - 1; i < int64(len(list)); i = next.Add(1) - 1 {
				if err := j.moveOne(list[i]); err != nil {
					next.Store(int64(len(list)))
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (j *job) moveOne(t transfer) error {
	if err := j.ctx.Err(); err != nil {
		return err
	}
	if t.write {
		return t.span.Write(t.words, 0)
	}
	return t.span.Read(t.words, 0)
}

// pass is a series of steps that each load a slot of the workspace, compute in
// it, and store it.
type pass struct {
	steps       int
	load, store func(step int, slot workspace) []transfer
	compute     func(step int, slot workspace)
}

// runPass overlaps the transfers of one slot with the arithmetic in the other, if
// there are two.
func (j *job) runPass(p pass, slots []workspace) error {
	slotOf := func(step int) workspace { return slots[step%len(slots)] }
	// turn readies a slot for the given step.
	turn := func(step int) error {
		if last := step - len(slots); last >= 0 {
			if err := j.move(p.store(last, slotOf(last))); err != nil {
				return err
			}
		}
		if step >= p.steps {
			return nil
		}
		return j.move(p.load(step, slotOf(step)))
	}
	for step := range p.steps + len(slots) {
		var ahead errgroup.Group
		ahead.Go(func() error { return turn(step) })
		if len(slots) == 1 {
			_ = ahead.Wait() // the error is kept for the second Wait
		}
		if ready := step + 1 - len(slots); ready >= 0 && ready < p.steps {
			p.compute(ready, slotOf(ready))
		}
		if err := ahead.Wait(); err != nil {
			return err
		}
	}
	return j.ctx.Err()
}
