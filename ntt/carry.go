package ntt

// A sum can be started in the middle, at the cost of an error of at most 1.
//
// Let B = 2^64. The coefficients are added up from the lowest, each with a bias that
// makes it positive. The biases cancel if the first carry is a certain constant K
// (see format.go), and then every carry is K plus the true one, which is less than
// B²/2 in size. Suppose that the caller wants the words from w on. Start at or below
// word w−2 with a carry of K, as if the true carry were 0. What is left out is then
// less than B²·B^(w−2) = B^w: one unit of word w. So the result is off by at most 1.
//
// In base 10: to get the thousands of a sum whose carries stay below 100, start at
// the tens.
//
// Threads and passes add up separate runs of coefficients. Only the first run starts
// with K. The others start with 0, and the carry that each run leaves is added in
// afterwards, where the next begins.

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// carryPiece is how many coefficients go through Garner's step at once, in L1.
const carryPiece = 256

// run is a stretch of coefficients that has been added up as far as next.
type run struct {
	start, next int64
	head        uint64 // its first word
	carry       [2]uint64

	// Only a staged job uses these.
	end     int64
	residue uint64 // of its words, for the check
}

// window is the words of a sum from the given one on.
type window struct {
	words []uint64
	from  int64
}

// coefficientsFor returns the granules that the words of out depend on.
func (j *job) coefficientsFor(out *output) (first, end int64) {
	bytes := int64(j.format.Bytes)
	first = max(out.from-2, 0) / bytes * kernel.Granule
	end = ceilDiv(out.from+out.words, bytes) * kernel.Granule
	return first, min(end, j.length())
}

// coefficientsToCheck returns the end of the granules that out needs, or that may not be zero.
func (j *job) coefficientsToCheck(out *output) int64 {
	_, end := j.coefficientsFor(out)
	return max(end, min(ceilDiv(j.longestTerm(out), int64(j.format.Bytes))*kernel.Granule, j.length()))
}

// newRun starts a run of a sum that begins at the coefficient first.
func (j *job) newRun(start, first int64) run {
	if start == first {
		return run{start: start, next: start, carry: j.format.carry}
	}
	return run{start: start, next: start}
}

// addUpStretch extends r to the coefficient end, unless it is there already. The
// residues are those from the coefficient start on.
func (j *job) addUpStretch(r *run, dst window, residues kernel.Residues, start, end int64) {
	if r.next >= end || j.ctx.Err() != nil {
		return
	}
	for i := range j.primes {
		residues[i] = residues[i][r.next-start : end-start]
	}
	j.withWalker(nil, func(w *walker) { w.addUp(r, dst, residues) })
}

// addUp extends r by the given coefficients, which it destroys, and stores
// whichever of their words fall within dst.
func (w *walker) addUp(r *run, dst window, residues kernel.Residues) {
	f, piece := w.format, &w.piece
	for done := 0; done < len(residues[0]); done += carryPiece {
		count := min(carryPiece, len(residues[0])-done)
		for i := range f.Primes {
			piece[i] = residues[i][done : done+count]
		}
		f.Digits(&w.radix, piece, count)
		lo, hi := f.wordsIn(r.next)-dst.from, f.wordsIn(r.next+int64(count))-dst.from
		words, within := w.spare[:hi-lo], lo >= 0 && hi <= int64(len(dst.words))
		if within {
			words = dst.words[lo:hi]
		}
		f.Carry(&w.radix, words, piece, count, &r.carry)
		if !within {
			copy(dst.words[max(lo, 0):], words[min(max(-lo, 0), hi-lo):])
		}
		if r.next == r.start {
			r.head = words[0]
		}
		r.next += int64(count)
	}
	*piece = kernel.Residues{}
}

// joinRuns finishes the words of a sum from the given one on. The runs are in order.
func (j *job) joinRuns(sum storage.Span, from int64, runs []run) error {
	if err := j.ctx.Err(); err != nil {
		return err
	}
	if above := from + sum.Len() - j.words(); above > 0 {
		var top [2]uint64
		var borrow uint64
		last := runs[len(runs)-1].carry
		top[0], borrow = bits.Sub64(last[0], j.format.carry[0], 0)
		top[1], _ = bits.Sub64(last[1], j.format.carry[1], borrow)
		count := min(above, sum.Len())
		if err := sum.Write(top[above-count:above], sum.Len()-count); err != nil {
			return err
		}
	}
	for i, r := range runs[1:] {
		at, carry := j.format.wordsIn(r.start)-from, runs[i].carry
		if at < 0 { // by one word, which is not stored
			_, c := bits.Add64(r.head, carry[0], 0)
			at, carry = 0, [2]uint64{carry[1] + c}
		}
		if err := j.addCarry(sum, at, carry); err != nil {
			return err
		}
	}
	return nil
}

// addCarry adds two words to sum at the given word.
func (j *job) addCarry(sum storage.Span, at int64, carry [2]uint64) error {
	const longestRipple = 1 << 13
	buffer := make([]uint64, 4)
	for ; at < sum.Len() && carry != [2]uint64{} && j.ctx.Err() == nil; at += int64(len(buffer)) {
		if len(buffer) < longestRipple {
			buffer = make([]uint64, 2*len(buffer))
		}
		words := buffer[:min(int64(len(buffer)), sum.Len()-at)]
		if err := sum.Read(words, at); err != nil {
			return err
		}
		for i := range words {
			var c uint64
			words[i], c = bits.Add64(words[i], carry[0], 0)
			carry = [2]uint64{carry[1] + c}
		}
		if err := sum.Write(words, at); err != nil {
			return err
		}
	}
	return j.ctx.Err()
}
