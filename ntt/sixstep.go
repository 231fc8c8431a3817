package ntt

// A transform that outgrows the cache is treated as a matrix, stored by rows.
// The top levels of the tree only combine words of the same column, so they are
// done a strip of columns at a time, straight after packing it. Below them each
// row is a node of its own, which is convolved whole. Of Bailey's six steps, the
// transposes are not needed, and the twiddles are part of the rows' own.
//
// Rows are padded by the width of a strip, so that a strip spreads over all the
// sets of the L2 cache although the length of a row is nearly a power of two. One
// more cache line puts the four rows of a step in different sets of L1.

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
)

// burstsPerStrip is the least width of a strip in cache lines. The processor needs
// a run of them to fetch ahead.
const burstsPerStrip = 64

// runsPerThread balances the threads, which take strips in runs so that they can
// fetch the next one ahead.
const runsPerThread = 4

// paddingFraction is the part of a row that its padding may take at most.
const paddingFraction = 16

// grid is how a node is laid out as a matrix.
type grid struct {
	rowsLog, rowLog int // of the number of rows, and of the leaves in one
	length, pitch   int // words in a row, and from one row to the next
}

func (g grid) words() int { return g.pitch << g.rowsLog }

// matrix is rows that lie pitch words apart. The last may be cut short.
type matrix struct {
	words []uint64
	pitch int
}

func (m matrix) isEmpty() bool { return m.pitch == 0 }

// from drops the first words.
func (m matrix) from(at int) matrix { return matrix{m.words[min(at, len(m.words)):], m.pitch} }

// row returns the words from the start of row r on.
func (m matrix) row(r int) []uint64 { return m.from(r * m.pitch).words }

// gridFor takes rows that fit in the cache, but no more of them than make a strip
// that does, and enough for all threads.
func (j *job) gridFor(n node) grid {
	mostRows := j.cfg.CacheL2size / 2 / (burstsPerStrip * j.cfg.Cacheburst)
	rowsLog := min(n.log-j.chunkLog, bits.Len64(uint64(mostRows)))
	rowsLog = max(rowsLog, 1+bits.Len(uint(j.threads)))
	rowLog := max(n.log-rowsLog+1, j.leastLog+1) &^ 1
	rowLog = min(rowLog, n.log)
	length := j.leaf.Size << rowLog
	return grid{rowsLog: n.log - rowLog, rowLog: rowLog, length: length, pitch: length}
}

// padded pads the rows of g by a strip and so many words more, if they are long.
func (j *job) padded(g grid, more int) grid {
	if padding := j.stripWidth(g.rowsLog, g.length) + more; g.rowsLog > 0 && g.length >= paddingFraction*padding {
		g.pitch += padding
	} else if g.rowsLog > 0 && g.length >= paddingFraction*more {
		g.pitch += more
	}
	return g
}

// burstWords returns the words in a cache line, in whole granules.
func (j *job) burstWords() int {
	return max(int(j.cfg.Cacheburst)/8&^(kernel.Granule-1), kernel.Granule)
}

// stripWidth returns how many of so many columns to take at once.
func (j *job) stripWidth(rowsLog, columns int) int {
	width := min(int(j.cfg.CacheL2size/2/8)>>rowsLog, columns/(2*j.threads))
	return max(width/j.burstWords(), 1) * j.burstWords()
}

// eachStrip runs task on the strips of count matrices. Each takes its field from of.
func (j *job) eachStrip(count, rowsLog, columns int, of func(i int) *field, task func(w *walker, i, column, width int)) {
	width := j.stripWidth(rowsLog, columns)
	strips := ceilDiv(columns, width)
	runs := min(strips, runsPerThread*j.threads)
	j.each(count*runs, func(_, k int) {
		i, run := k/runs, k%runs
		for strip := run * strips / runs; strip < (run+1)*strips/runs; strip++ {
			j.withWalker(of(i), func(w *walker) { task(w, i, strip*width, min(width, columns-strip*width)) })
		}
	})
}

// sixSteps convolves the node n on all threads. If there are sources, n is the
// root, and is packed from those that are not empty.
func (j *job) sixSteps(f *field, n node, g grid, buffers, sources []matrix) {
	same := func(int) *field { return f }
	j.eachStrip(len(j.fresh), g.rowsLog, g.length, same, func(w *walker, i, column, width int) {
		in := j.fresh[i]
		if x := buffers[in.buffer].from(column); sources == nil {
			w.strip(x, g.rowsLog, width).forward(n)
		} else {
			w.strip(x, g.rowsLog, width).pack(sources[i].from(int(j.format.wordsIn(int64(column)))), in)
		}
	})
	j.each(1<<g.rowsLog, func(_, r int) {
		j.withWalker(f, func(w *walker) {
			for _, x := range buffers {
				w.buffers = append(w.buffers, x.row(r)[:g.length])
			}
			w.convolve(n.child(g.rowsLog, r), 0)
		})
	})
	j.eachStrip(len(j.sums), g.rowsLog, g.length, same, func(w *walker, i, column, width int) {
		w.strip(buffers[j.sums[i].buffer].from(column), g.rowsLog, width).inverse(n)
	})
}
