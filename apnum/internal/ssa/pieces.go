package ssa

// Decomposition cuts words into residues, and recomposition adds the overlapping
// coefficients up again. It goes from one coefficient to the next with an
// overhang: the signed part of the sum so far that lies above the words already
// written, in M + 1 words of two's complement. Like the coefficients, the
// overhang is held multiplied by K, which is divided out as words are written.

import "github.com/bigspill/bigspill/apnum/internal/limb"

// decompose cuts words, which may be too few, into the residues of v. They lie
// turn·N words further up the factor than v does, and turn 0 must come first.
func (s *scheme) decompose(v vector, words []uint64, turn int) {
	for i := range v.count {
		residue, piece := v.at(i), words[:min(s.piece, len(words))]
		words = words[len(piece):]
		low, top := residue[:s.ring], int64(residue[s.ring])
		switch {
		case turn == 0:
			clear(residue[copy(residue, piece):])
		case s.modulus == Fermat && turn%2 == 1:
			settle(residue, top-int64(limb.SubFrom(low, piece)))
		default:
			settle(residue, top+int64(limb.AddTo(low, piece)))
		}
	}
}

// recompose writes the words that the coefficients in v complete to z, and
// updates the overhang. It destroys v.
func (s *scheme) recompose(z []uint64, v vector, overhang []uint64) {
	above := overhang
	for i := range v.count {
		residue := v.at(i)
		sum := residue[:2*s.piece+1]
		// Two's complement takes 2^n from a negative coefficient's residue, not 2^n + 1.
		addSmall(sum, signOf(residue[:s.ring])-int64(residue[s.ring]))
		addSigned(sum, above)

		piece := z[i*s.piece:][:s.piece]
		above = sum[s.piece:]
		limb.Shr(piece, sum[:s.piece], s.log)
		piece[s.piece-1] |= above[0] << (64 - s.log)
		above[0] &^= 1<<s.log - 1
	}
	copy(overhang, above)
}

// unscale divides an overhang by K.
func (s *scheme) unscale(overhang []uint64) {
	sign := signOf(overhang)
	limb.Shr(overhang, overhang, s.log)
	overhang[s.piece] |= uint64(sign) << (64 - s.log)
}

// wrap multiplies the last overhang by β^N, which is ±1.
func (s *scheme) wrap(overhang []uint64) {
	if s.modulus == Fermat {
		for i := range overhang {
			overhang[i] = ^overhang[i]
		}
		addSmall(overhang, 1)
	}
}

// signOf returns -1 for a negative number in two's complement, and otherwise 0.
func signOf(x []uint64) int64 { return int64(x[len(x)-1]) >> 63 }

// addSigned adds x, in two's complement, to z and returns the signed carry.
func addSigned(z, x []uint64) int64 {
	low := z[:len(x)]
	return addSmall(z[len(x):], signOf(x)+int64(limb.Add(low, low, x)))
}
