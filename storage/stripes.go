package storage

// A scratch file has a part in each of its directories. Its words are dealt out to
// the parts in stripes, so a long transfer keeps every disk busy. Each round of the
// deal starts at a part that a hash chooses. Otherwise the short transfers down a
// column of a matrix, which lie equally far apart, could all meet on one disk.

import (
	"errors"
	"sync"
)

// stripeWords is 32 KiB, so that even a tile of a transform lies on several disks.
const stripeWords = 1 << 12

// A scratchFile holds one long array or many short ones.
type scratchFile struct {
	scratch *scratch
	parts   []filePart
	size    int64 // words
	direct  bool
	mapped  sync.RWMutex // read-locked by each mapping, since Windows cannot resize a mapped file
}

type filePart struct {
	File
	path string
}

// locate returns the part that holds a word, and where.
func (f *scratchFile) locate(off int64) (filePart, int64) {
	stripe, n := off/stripeWords, int64(len(f.parts))
	round := stripe / n
	hash := uint64(round) * 0x9e3779b97f4a7c15
	first := int64((hash ^ hash>>29) * 0xbf58476d1ce4e5b9 >> 33)
	return f.parts[(first+stripe)%n], round*stripeWords + off%stripeWords
}

// partWords returns the length of each of n parts that hold size words.
func partWords(size int64, n int) int64 {
	if n == 1 {
		return size
	}
	return roundUp(size, int64(n)*stripeWords) / int64(n)
}

func (f *scratchFile) read(dst []uint64, off int64) error {
	f.scratch.store.counters.read.Add(int64(len(dst)) * wordBytes)
	return f.inStripes(dst, off, func(part File, p []byte, at int64) error { return readFull(part, p, at) })
}

func (f *scratchFile) write(src []uint64, off int64) error {
	f.scratch.store.counters.written.Add(int64(len(src)) * wordBytes)
	return f.inStripes(src, off, func(part File, p []byte, at int64) error { return writeFull(part, p, at) })
}

func (f *scratchFile) inStripes(words []uint64, off int64, move func(part File, p []byte, at int64) error) error {
	if len(f.parts) == 1 {
		return move(f.parts[0], asBytes(words), off*wordBytes)
	}
	whole, first := extent{off, int64(len(words))}, off/stripeWords
	return f.scratch.store.Transfer(int((whole.end()-1)/stripeWords-first+1), func(i int) error {
		e := whole.within(extent{(first + int64(i)) * stripeWords, stripeWords})
		part, at := f.locate(e.off)
		return move(part, asBytes(words[e.off-off:e.end()-off]), at*wordBytes)
	})
}

// resize reserves blocks for size words, or gives back those beyond.
func (f *scratchFile) resize(size int64) error {
	f.mapped.Lock()
	defer f.mapped.Unlock()
	if size < f.size {
		// A part that stays too long does no harm, and one that is cut must not count as whole.
		_ = f.truncate(size)
	}
	from, to := partWords(f.size, len(f.parts)), partWords(size, len(f.parts))
	for _, part := range f.parts {
		if to <= from {
			break
		}
		if err := part.Reserve(from*wordBytes, (to-from)*wordBytes); err != nil {
			_ = f.truncate(f.size) // give back what was reserved
			return err
		}
	}
	f.scratch.store.counters.scratch.add(size - f.size)
	f.size = size
	return nil
}

func (f *scratchFile) truncate(size int64) (err error) {
	for _, part := range f.parts {
		err = errors.Join(err, part.Truncate(partWords(size, len(f.parts))*wordBytes))
	}
	return err
}
