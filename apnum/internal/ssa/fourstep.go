package ssa

// Bailey's four-step arrangement reads the K residues as a matrix, row by row.
// The first levels of the transform stay within columns and the rest within
// rows, so a product is three passes, each fused with its neighbouring phases:
//
//  1. a band of columns at a time: decompose, and transform;
//  2. a row at a time: transform, multiply pointwise, and transform back;
//  3. a band of columns at a time: transform back, and recompose.
//
// If the matrices do not fit the workspace, the same passes move their bands and
// rows through it from scratch files.

import (
	"context"
	"fmt"
	"iter"

	"github.com/bigspill/bigspill/storage"
)

// A product is one run of a plan. Its first failure ends its context, and turns
// all the steps that follow into nothing.
type product struct {
	Plan
	ctx  context.Context
	fail context.CancelCauseFunc
	pool Pool

	workers   []*worker
	staging   [][]uint64 // one for each worker
	shared    []uint64
	overhangs vector // one for each row
}

// MulMod sets z, of N + 1 words, to the least residue of x·y. If the plan is for
// a square, y is ignored.
func (m *Multiplier) MulMod(ctx context.Context, plan Plan, z, x, y storage.Span) error {
	if longest := max(x.Len(), y.Len()); longest > maxTurns*plan.Words() {
		return fmt.Errorf("%w: a factor of %d words for a modulus of %d", storage.ErrTooLarge, longest, plan.Words())
	}
	matrices := make([]storage.Span, plan.matrices())
	for i := 0; plan.onDisk && i < len(matrices); i++ {
		array, err := m.Store.New(plan.matrixWords())
		if err != nil {
			return err
		}
		defer array.Release()
		matrices[i] = array.Span()
	}
	lease, err := m.Store.Lease(ctx, m.leaseWords(&plan))
	if err != nil {
		return err
	}
	defer lease.Release()

	p := m.newProduct(ctx, plan, lease.Words())
	defer p.fail(nil)
	for i, factor := range []storage.Span{x, y}[:len(matrices)] {
		if !plan.onDisk {
			matrices[i] = storage.SpanOf(p.shared[int64(i)*plan.matrixWords():][:plan.matrixWords()])
		}
		p.forwardColumns(matrices[i], factor)
	}
	p.convolveRows(matrices)
	p.inverseColumns(z, matrices[0])
	p.addOverhangs(z)
	return context.Cause(p.ctx)
}

func (m *Multiplier) newProduct(ctx context.Context, plan Plan, space carver) *product {
	p := &product{Plan: plan, pool: m.Pool, shared: space.take(int(plan.sharedWords()))}
	p.ctx, p.fail = context.WithCancelCause(ctx)
	size := p.piece + 1
	p.overhangs = vector{space.take(p.rows() * size), p.rows(), size, size}
	for range p.threads {
		p.workers = append(p.workers, m.newWorker(p.ctx, p.scheme, p.square, &space))
		p.staging = append(p.staging, space.take(p.stagingWords()))
	}
	return p
}

func (p *product) each(n int, task func(worker, i int)) {
	p.pool.Each(n, p.threads, func(worker, i int) {
		if p.ctx.Err() == nil {
			task(worker, i)
		}
	})
}

// open returns the words of s: in place if they are in memory, and otherwise in
// buffer, which is left as it is unless load is set.
func (p *product) open(s storage.Span, buffer []uint64, load bool) []uint64 {
	if s.InMemory() {
		return s.Words()
	}
	buffer = buffer[:s.Len()]
	if load {
		p.check(s.Read(buffer, 0))
	}
	return buffer
}

// save stores the words that open returned.
func (p *product) save(s storage.Span, words []uint64) {
	if !s.InMemory() {
		p.check(s.Write(words, 0))
	}
}

func (p *product) check(err error) {
	if err != nil {
		p.fail(err)
	}
}

// section returns, for a band's row r, its part of s, which has unit words for each residue.
func (b *band) section(s storage.Span, r, unit int) storage.Span {
	from := min(int64(r*b.columns+b.first)*int64(unit), s.Len())
	return s.Slice(from, min(from+int64(b.width*unit), s.Len()))
}

// A band is adjacent columns of a matrix, in memory.
type band struct {
	first, width, columns int
	leftmost              vector
}

func (b *band) column(c int) vector {
	v := b.leftmost
	v.words = v.words[c*v.size:]
	return v
}

func (b *band) row(r int) vector {
	v := b.leftmost
	return vector{v.words[r*v.stride:][:b.width*v.size], b.width, v.size, v.size}
}

// bands yields the bands of a matrix from left to right. For one on disk, they
// are only room in the workspace.
func (p *product) bands(matrix storage.Span) iter.Seq[*band] {
	return func(yield func(*band) bool) {
		b := &band{columns: p.columns()}
		for ; b.first < b.columns && p.ctx.Err() == nil; b.first += b.width {
			b.width = min(p.band, b.columns-b.first)
			b.leftmost = vector{p.shared, p.rows(), b.width * p.size(), p.size()}
			if matrix.InMemory() {
				b.leftmost.words, b.leftmost.stride = matrix.Words()[b.first*p.size():], b.columns*p.size()
			}
			if !yield(b) {
				return
			}
		}
	}
}

func (p *product) forwardColumns(matrix, factor storage.Span) {
	for b := range p.bands(matrix) {
		p.each(p.rows(), func(worker, r int) {
			for turn, rest := 0, factor; turn == 0 || rest.Len() > 0; turn++ {
				p.decompose(b.row(r), p.open(b.section(rest, r, p.piece), p.staging[worker], true), turn)
				rest = rest.Slice(min(p.Words(), rest.Len()), rest.Len())
			}
		})
		p.each(b.width, func(worker, c int) { p.workers[worker].forward(b.column(c), p.angle()) })
		if !matrix.InMemory() {
			p.each(p.rows(), func(_, r int) { p.save(b.section(matrix, r, p.size()), b.row(r).words) })
		}
	}
}

func (p *product) convolveRows(matrices []storage.Span) {
	whole, rowWords := &band{width: p.columns(), columns: p.columns()}, p.columns()*p.size()
	p.each(p.rows(), func(worker, r int) {
		var rows [2]vector
		for i, matrix := range matrices {
			buffer := p.shared[(worker*len(matrices)+i)*rowWords:]
			rows[i] = p.packed(p.open(whole.section(matrix, r, p.size()), buffer, true), p.columns())
		}
		p.workers[worker].convolve(rows[0], rows[len(matrices)-1], p.descend(p.angle(), int(p.rowLog()), r))
		p.save(whole.section(matrices[0], r, p.size()), rows[0].words)
	})
}

func (p *product) inverseColumns(z, matrix storage.Span) {
	clear(p.overhangs.words)
	for b := range p.bands(matrix) {
		if !matrix.InMemory() {
			p.each(p.rows(), func(_, r int) { p.open(b.section(matrix, r, p.size()), b.row(r).words, true) })
		}
		p.each(b.width, func(worker, c int) { p.workers[worker].inverse(b.column(c), p.angle()) })
		p.each(p.rows(), func(worker, r int) {
			section := b.section(z, r, p.piece)
			words := p.open(section, p.staging[worker], false)
			p.recompose(words, b.row(r), p.overhangs.at(r))
			p.save(section, words)
		})
	}
}
