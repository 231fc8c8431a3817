//go:build (amd64 || arm64) && !purego

package modp

// prepareNibbles is for kernels that look up each nibble of a word of 32 bits. It sets
// w.digits, and returns the first word's tables for the low and the high nibbles of its bytes.
func (w *lookupWalk) prepareNibbles() (seeds [32]uint64) {
	w.signedSums(seeds[:16], 0)
	w.signedSums(seeds[16:], 4)
	for i, y := uint64(0), uint64(1); i < w.block; i += 2 {
		var pair uint64
		pair, y = w.nextBits(y)
		w.digits[i], w.digits[i+1] = uint32(pair), uint32(pair>>32)
	}
	return seeds
}
