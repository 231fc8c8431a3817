package apnum

import (
	"iter"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// listBlock is how many limbs of a list are written or read at a time.
const listBlock = 1 << 13

// A list holds the magnitudes of a stream of numbers as a [nat.List], without its
// zeros. The stream and whoever takes the results run outside any call, so they may
// block, panic or use the engine as they please.
type list struct {
	limbs, ends Int
	count       int64
	firstZero   int64 // counting from 1, or 0 if there is none
	negative    bool  // whether the product is
}

func (l *list) release() {
	l.limbs.Release()
	l.ends.Release()
}

func (c call) inList(l *list) nat.List {
	return nat.List{Limbs: c.in(l.limbs).Abs, Ends: c.in(l.ends).Abs}
}

// A gatherer collects a list.
type gatherer struct {
	list
	length      int64 // in limbs
	built       [2]*storage.Builder
	limbs, ends []uint64 // that have yet to be appended to those
}

func (e *Engine) gather(numbers iter.Seq[Int]) (*list, error) {
	g := gatherer{built: [2]*storage.Builder{e.store.NewBuilder(), e.store.NewBuilder()}}
	defer e.whileOpen(func() {
		g.built[0].Release()
		g.built[1].Release()
	})
	for x := range numbers {
		if err := e.run(func(c call) { g.add(c, c.in(x)) }); err != nil {
			return nil, err
		}
	}
	g.list.limbs, g.list.ends = e.computeTwo(func(c call) (nat.Signed, nat.Signed) {
		g.flush(c)
		return nat.View(g.built[0].Span()).Signed(), nat.View(g.built[1].Span()).Signed()
	})
	return &g.list, g.list.limbs.Err()
}

// whileOpen calls free, unless closing the engine has freed everything.
func (e *Engine) whileOpen(free func()) {
	if pass, open := e.running.Enter(); open {
		defer pass.Leave()
		free()
	}
}

func (g *gatherer) add(c call, x nat.Signed) {
	if x.Abs.IsZero() {
		if g.firstZero == 0 {
			g.firstZero = g.count + 1
		}
		return
	}
	g.count, g.length, g.negative = g.count+1, g.length+x.Abs.Len(), g.negative != x.Neg
	g.ends = append(g.ends, uint64(g.length))
	for at := int64(0); at < x.Abs.Len(); at += listBlock {
		block := x.Abs.Span().Slice(at, min(at+listBlock, x.Abs.Len()))
		held := len(g.limbs)
		g.limbs = append(g.limbs, make([]uint64, block.Len())...)
		if nat.Check(block.Read(g.limbs[held:], 0)); len(g.limbs) >= listBlock {
			g.flush(c)
		}
	}
}

func (g *gatherer) flush(c call) {
	nat.Check(g.built[0].Append(c.Context(), g.limbs))
	nat.Check(g.built[1].Append(c.Context(), g.ends))
	g.limbs, g.ends = g.limbs[:0], g.ends[:0]
}

// entries yields the numbers that lie in packed as the list's do in its limbs.
func (l *list) entries(packed Int) iter.Seq[Int] {
	return func(yield func(Int) bool) {
		e, ends, start := packed.engine(), make([]uint64, min(l.count, listBlock)), int64(0)
		window, windowEnd := make([]uint64, listBlock), int64(0)
		for i := range l.count {
			var err error
			if i%listBlock == 0 {
				err = l.ends.ReadWords(ends, i)
			}
			end := int64(ends[i%listBlock])
			if end > windowEnd && err == nil {
				windowEnd, err = start+listBlock, packed.ReadWords(window, start)
			}
			var entry Int
			switch {
			case err != nil:
				entry = failed(e, err)
			case end > windowEnd:
				entry = packed.Bits(64*start, 64*(end-start))
			default:
				entry = e.IntFromWords(window[listBlock-(windowEnd-start):][:end-start])
			}
			if start = end; !yield(entry) {
				return
			}
		}
	}
}
