package ntt

// The transform is a tree of nodes. At every depth, node k is a polynomial modulo
// x^n − c(k), where c(k) is the product over the set bits b of k of a root of
// unity of order 2^(b+1). So c(0) = 1, c(2k)² = c(k) and c(2k+1) = −c(2k): node k
// splits into nodes 2k and 2k+1, and nothing is ever permuted. Its radix-4
// twiddle is w(k) = c(4k).
//
// One small table holds the twiddles of the first nodes. If a and b share no
// bits then w(a+b) = w(a)·w(b), so those of any other aligned run of nodes are
// the table times one constant.

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
)

type direction int

const (
	forward direction = iota
	inverse
)

const (
	// maxChunkLog is the log of the largest node whose twiddles are made at once.
	maxChunkLog = 12
	// tabledNodes is the number of bottom nodes in such a chunk.
	tabledNodes = 1 << (maxChunkLog - 2)
	// loneTwiddle is where a worker's table holds a twiddle from above the chunks.
	loneTwiddle = kernel.Pitch - kernel.Granule
)

// table holds twiddles in three planes, as the kernels take them.
type table [3 * kernel.Pitch]uint64

// roots holds the twiddles for one direction.
type roots struct {
	first table              // of the first tabledNodes nodes
	ofBit [maxLog - 2]uint64 // w(2^b), as a plain integer
}

// newRoots takes a root of unity of order 2^maxLog.
func (f *field) newRoots(root uint64) *roots {
	r := new(roots)
	for b := len(r.ofBit) - 1; b >= 0; b-- {
		r.ofBit[b], root = root, f.Mul(root, root)
	}
	for k := range int64(kernel.Granule) {
		f.putTwiddle(r.first[k:], f.twiddle(r, k))
	}
	for k := kernel.Granule; k < tabledNodes; k *= 2 {
		f.putTwiddles(r.first[k:], r, k, f.twiddle(r, int64(k)))
	}
	return r
}

// twiddle returns w(k) as a plain integer.
func (f *field) twiddle(r *roots, k int64) uint64 {
	w := uint64(1)
	for ; k != 0; k &= k - 1 {
		w = f.Mul(w, r.ofBit[bits.TrailingZeros64(uint64(k))])
	}
	return w
}

// powers returns the constants w, w² and w³.
func (f *field) powers(w uint64) [3]uint64 {
	square := f.Mul(w, w)
	return [3]uint64{f.encode(w), f.encode(square), f.encode(f.Mul(square, w))}
}

func (f *field) putTwiddle(dst []uint64, w uint64) {
	for plane, c := range f.powers(w) {
		dst[plane*kernel.Pitch] = c
	}
}

// putTwiddles stores those of an aligned run of nodes, whose first twiddle is w.
func (f *field) putTwiddles(dst []uint64, r *roots, count int, w uint64) {
	for plane, c := range f.powers(w) {
		at := plane * kernel.Pitch
		f.set.Scale(&f.Modulus, dst[at:at+count], r.first[at:], c)
	}
}

// twiddleCache is a worker's twiddles for the chunk that it is in.
type twiddleCache struct {
	tables [2]table
	// The twiddle of node k with log h lies at k + shifts[h/2].
	shifts [maxChunkLog/2 + 1]int64
	// chunkLog is 0 outside a chunk, and in one that the first table covers.
	chunkLog int
}

// enter makes the twiddles of all radix-4 steps in a chunk.
func (t *twiddleCache) enter(f *field, chunk node, d direction) {
	if (chunk.index+1)<<(chunk.log-2) <= tabledNodes {
		return
	}
	t.chunkLog = chunk.log
	w, at := f.twiddle(f.roots[d], chunk.index<<(chunk.log-2)), 0
	for h := 2; h <= chunk.log; h += 2 {
		count := max(1<<(chunk.log-h), kernel.Granule)
		f.putTwiddles(t.tables[d][at:], f.roots[d], count, w)
		t.shifts[h/2] = int64(at) - chunk.index<<(chunk.log-h)
		w, at = f.Pow(w, 4), at+count
	}
}

func (t *twiddleCache) leave() { t.chunkLog = 0 }

// of returns the twiddles of n and, within a chunk, of the nodes after it.
func (t *twiddleCache) of(f *field, n node, d direction) []uint64 {
	switch {
	case n.log <= t.chunkLog && n.log%2 == 0:
		return t.tables[d][n.index+t.shifts[n.log/2]:]
	case n.index < tabledNodes:
		return f.roots[d].first[n.index:]
	}
	lone := t.tables[d][loneTwiddle:]
	f.putTwiddle(lone, f.twiddle(f.roots[d], n.index))
	return lone
}
