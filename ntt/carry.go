package ntt

// The coefficients of a sum are added up in runs, which different threads or
// different passes take. The first run starts with the carry K of format.go and
// the others with none, and each leaves a carry of two words to add where the
// next begins. The carry into any coefficient is K plus less than 2^127 either
// way. So a sum that is wanted from some word on can start two words below it,
// with a carry of K, and be off by at most 1.

import (
	"math/bits"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// carryPiece is how many coefficients go through Garner's step at once, in L1.
const carryPiece = 256

// run is a stretch of coefficients that has been added up as far as next.
type run struct {
	next  int64
	carry [2]uint64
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
	end = ceilDiv(out.from+out.into.Len(), bytes) * kernel.Granule
	return first, min(end, j.length())
}

// newRun starts a run of a sum that begins at the coefficient first.
func (j *job) newRun(start, first int64) run {
	if start == first {
		return run{start, j.format.carry}
	}
	return run{next: start}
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
		if lo >= 0 && hi <= int64(len(dst.words)) {
			f.Carry(&w.radix, dst.words[lo:hi], piece, count, &r.carry)
		} else {
			f.Carry(&w.radix, w.spare[:hi-lo], piece, count, &r.carry)
			copy(dst.words[max(lo, 0):], w.spare[min(max(-lo, 0), hi-lo):hi-lo])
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
	for _, r := range runs[:len(runs)-1] {
		if err := j.addCarry(sum, j.format.wordsIn(r.next)-from, r.carry); err != nil {
			return err
		}
	}
	return nil
}

// addCarry adds two words to sum at the given word, which is at least −1.
func (j *job) addCarry(sum storage.Span, at int64, carry [2]uint64) error {
	const longestRipple = 1 << 13
	if at < 0 {
		at, carry = 0, [2]uint64{carry[1]}
	}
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
