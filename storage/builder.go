package storage

import "context"

// A Builder collects words whose count is not known beforehand.
type Builder struct {
	store *Store
	array *Array
	len   int64
}

// NewBuilder returns an empty builder. The caller must release it.
func (s *Store) NewBuilder() *Builder { return &Builder{store: s} }

// Append adds words at the end, moving to a longer array when it must.
func (b *Builder) Append(ctx context.Context, words []uint64) error {
	need := b.len + int64(len(words))
	if b.array == nil || need > b.array.len {
		longer, err := b.store.New(max(need, 2*b.len))
		if err != nil {
			return err
		}
		if err := b.store.Copy(ctx, longer.Span(), b.Span()); err != nil {
			longer.Release()
			return err
		}
		if b.array != nil {
			b.array.Release()
		}
		b.array = longer
	}
	if err := b.array.Span().Write(words, b.len); err != nil {
		return err
	}
	b.len = need
	return nil
}

// Span returns the words so far. It is valid until the next Append or Release.
func (b *Builder) Span() Span {
	if b.array == nil {
		return Span{}
	}
	return b.array.Span().Slice(0, b.len)
}

// Release empties the builder.
func (b *Builder) Release() {
	if b.array != nil {
		b.array.Release()
	}
	b.array, b.len = nil, 0
}
