package ntt

import (
	"math"
	"slices"

	"github.com/bigspill/bigspill/storage"
)

// run chooses a strategy for the memory that there is now, and carries it out.
func (j *job) run() error {
	if j.isFourier() {
		return j.runFourier()
	}
	if j.allInMemory() {
		if layout, ok := j.layOutInMemory(j.cfg.Maxblocksize); ok {
			lease, err := j.store.Lease(j.ctx, layout.words)
			if err != nil {
				return err
			}
			defer lease.Release()
			return j.runInMemory(layout, lease.Words())
		}
	}
	if done, err := j.attempt(j.demand(j.store.Room())); done {
		return err
	}
	// Other work has taken what the plan counted on, so ask only for what is always there.
	words := min(j.store.MaxLease(), j.store.IdleRoom().Lease)
	d := j.demand(storage.Room{Shared: words, Free: words, Lease: words})
	for _, list := range [2][]operand{d.factors, d.results} {
		for i, x := range list {
			list[i] = operand{words: x.words, fixed: x.fixed}
		}
	}
	if done, err := j.attempt(d); done {
		return err
	}
	return ErrTooLong
}

func (j *job) allInMemory() bool {
	return !slices.ContainsFunc(j.fresh, func(in input) bool { return !in.span.InMemory() }) &&
		!slices.ContainsFunc(j.sums, func(out output) bool { return !out.into.InMemory() })
}

func (j *job) demand(room storage.Room) *demand {
	d := &demand{job: j, room: room}
	for _, in := range j.fresh {
		d.factors = append(d.factors, operandOf(in.span))
	}
	for _, out := range j.sums {
		d.results = append(d.results, operandOf(out.into))
	}
	return d
}

// A choice is a layout in memory if its staging has no slots.
type choice struct {
	offer
	inMemory memoryLayout
}

// choose reports false if nothing fits.
func (d *demand) choose() (c choice, ok bool) {
	c.seconds = math.Inf(1)
	var outside int64
	operands := slices.Concat(d.factors, d.results)
	for _, x := range operands {
		outside += x.footprint
	}
	if !slices.ContainsFunc(operands, func(x operand) bool { return !x.canBeInMemory() }) {
		limit := min(d.room.Lease, d.room.Shared-outside)
		if c.inMemory, ok = d.layOutInMemory(min(limit, d.room.Free-outside)); !ok {
			c.inMemory, ok = d.layOutInMemory(limit)
		}
		if ok {
			c.arithmetic, c.traffic = d.processorSeconds(d.shape), 2*d.evictions(c.inMemory.words+outside)
			if c.seconds = c.arithmetic + d.diskSeconds(c.traffic); c.traffic == 0 {
				return c, true
			}
		}
	}
	if d.format == d.small {
		return c, ok
	}
	if staged, fits := d.bestStaging(); fits && staged.seconds < c.seconds {
		return choice{offer: staged}, true
	}
	return c, ok
}

// attempt reports false, with nothing done, if it cannot have the memory that its choice needs.
func (j *job) attempt(d *demand) (done bool, err error) {
	c, ok := d.choose()
	if !ok {
		return false, nil
	}
	words, whole := int64(c.workspaceWords), c.slots == 0
	if whole {
		words = c.inMemory.words
	}
	var spans []*storage.Span // those that are to stay in memory
	for i := range j.fresh {
		if (whole || c.feeds[i] == resident) && d.factors[i].canBeInMemory() {
			spans = append(spans, &j.fresh[i].span)
		}
	}
	for i := range j.sums {
		if whole || c.offDisk {
			spans = append(spans, &j.sums[i].into)
		}
	}
	spared := make([]storage.Span, len(spans))
	for i, span := range spans {
		spared[i] = *span
	}
	lease, err := j.store.Borrow(j.ctx, words, spared...)
	if err != nil {
		return true, err
	}
	defer lease.Release()
	for i, span := range spans {
		view, unpin, err := span.Pin()
		defer func() { *span = spared[i]; unpin() }()
		if *span = view; err != nil || !view.InMemory() {
			return err != nil, err
		}
	}
	switch {
	case int64(len(lease.Words())) < words:
		return false, nil
	case whole:
		return true, j.runInMemory(c.inMemory, lease.Words())
	}
	return true, j.runStaged(c.staging, lease)
}
