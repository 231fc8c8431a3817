package product

import (
	"math/bits"
	"sync"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// heapWords is how many words a leafSet keeps on the heap before it needs storage.
const heapWords = 32 * leafWords

// A leafSet collects leaves of leafWords each, from any goroutine and in any order.
// Multiplying only once all are in gives a balanced tree even when their number
// is not known beforehand.
type leafSet struct {
	eng    *apnum.Engine
	mu     sync.Mutex
	recent []uint64
	stored *storage.Builder
	err    error
}

func (p *leafSet) add(leaf *[leafWords]uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.recent = append(p.recent, leaf[:]...); len(p.recent) == heapWords {
		p.flush()
	}
}

func (p *leafSet) empty() bool { return len(p.recent) == 0 && p.stored == nil }

func (p *leafSet) flush() {
	if p.stored == nil {
		p.stored = p.eng.Store().NewBuilder()
	}
	if p.err == nil {
		p.err = p.stored.Append(p.eng.Context(), p.recent)
	}
	p.recent = p.recent[:0]
}

// product multiplies the leaves, and frees them.
func (p *leafSet) product() apnum.Int {
	defer p.release()
	leaves := storage.SpanOf(p.recent)
	if p.stored != nil {
		p.flush()
		leaves = p.stored.Span()
	}
	if p.err != nil {
		return p.eng.FailedInt(p.err)
	}
	open := func(first int64) func(int64) apnum.Int {
		return p.reader(leaves.Slice(first*leafWords, leaves.Len()))
	}
	return tree{eng: p.eng, open: open, factorWords: leafWords}.product(leaves.Len() / leafWords)
}

// reader yields the leaves one by one, and reads them many at a time.
func (p *leafSet) reader(leaves storage.Span) func(int64) apnum.Int {
	unread := leaves.Words()
	var buffer []uint64
	return func(int64) apnum.Int {
		if len(unread) == 0 {
			if buffer == nil {
				buffer = make([]uint64, 4*heapWords)
			}
			unread = buffer[:min(int64(len(buffer)), leaves.Len())]
			if err := leaves.Read(unread, 0); err != nil {
				return p.eng.FailedInt(err)
			}
			leaves = leaves.Slice(int64(len(unread)), leaves.Len())
		}
		leaf := unread[:leafWords]
		unread = unread[leafWords:]
		return p.eng.IntFromWords(leaf)
	}
}

func (p *leafSet) release() {
	if p.stored != nil {
		p.stored.Release()
	}
	p.stored, p.recent = nil, nil
}

// A packer multiplies word-sized factors into full words, and those into full
// leaves for a leafSet. It belongs to one goroutine.
type packer struct {
	set    *leafSet
	word   uint64
	leaf   [leafWords]uint64
	length int
}

func newPacker(p *leafSet) *packer {
	return &packer{set: p, word: 1, leaf: [leafWords]uint64{1}, length: 1}
}

func (p *packer) multiply(factor uint64) {
	hi, lo := bits.Mul64(p.word, factor)
	if hi != 0 {
		p.flushWord()
		lo = factor
	}
	p.word = lo
}

func (p *packer) flushWord() {
	if p.length == leafWords {
		p.set.add(&p.leaf)
		p.leaf, p.length = [leafWords]uint64{1}, 1
	}
	filled := p.leaf[:p.length]
	if carry := limb.Mul1(filled, filled, p.word, 0); carry != 0 {
		p.leaf[p.length] = carry
		p.length++
	}
}

// close hands the last, partial leaf to the set.
func (p *packer) close() {
	p.flushWord()
	p.set.add(&p.leaf)
}
