package ntt

import (
	"context"
	"errors"

	"github.com/bigspill/bigspill/storage"
)

// kept is a factor with its transform: in doubles, or modulo each prime in turn.
type kept struct {
	factor    storage.Span
	transform *storage.Array
	seen      seenFactor
}

// keptOf returns the zero kept if x is not in the list.
func keptOf(list []kept, x storage.Span) kept {
	for _, k := range list {
		if k.factor.Same(x) {
			return k
		}
	}
	return kept{}
}

func (k kept) words() []uint64 {
	if k.transform == nil {
		return nil
	}
	return k.transform.Span().Words()
}

// Keep transforms x now, so that later sums with the same span as a factor save
// a third of their time. The words of x must not change until Release. The
// transform takes three to five times N words of the store's memory for mantissas.
// If there is no room, Keep does nothing and reports false.
func (p *Plan) Keep(ctx context.Context, x storage.Span) (bool, error) {
	if err := p.checkFactor(x); err != nil {
		return false, err
	}
	j := p.newJob(ctx)
	if j.addFactor(x); len(j.fresh) == 0 {
		return true, nil
	}
	transform, ok := p.m.store.NewInMemory(p.transformWords())
	if !ok {
		return false, nil
	}
	j.stored[0] = transform.Span().Words()
	if err := j.run(); err != nil {
		transform.Release()
		if errors.Is(err, ErrTooLong) {
			err = nil
		}
		return false, err
	}
	p.kept = append(p.kept, kept{x, transform, j.keeping})
	return true, nil
}

// Release frees what Keep has kept. The plan stays usable.
func (p *Plan) Release() {
	for _, k := range p.kept {
		k.transform.Release()
	}
	p.kept = nil
}
