//go:build amd64 && !purego

package fft

import "github.com/bigspill/bigspill/config"

func vectorRoutines(k config.Kernel) *routines {
	switch k {
	case config.KernelAVX2:
		return &routines{
			lanes: 4, pace: 52e-12,
			fold: foldAVX2, unfold: unfoldAVX2, forward2: forward2AVX2, inverse2: inverse2AVX2,
			forward4: forward4AVX2, inverse4: inverse4AVX2,
			forwardLeaves: forwardLeavesAVX2, inverseLeaves: inverseLeavesAVX2, addMultiple: addMultipleAVX2,
			leaves: []leaf{{4, multiply4AVX2}, {5, multiply5AVX2}, {6, multiply6AVX2}, {7, multiply7AVX2}, {9, multiply9AVX2}},
			pack:   withFields(pack4), carry: withShifts(carry4),
		}
	case config.KernelAVX512, config.KernelAVX512F:
		return &routines{
			lanes: 8, pace: 25e-12,
			fold: foldAVX512F, unfold: unfoldAVX512F, forward2: forward2AVX512F, inverse2: inverse2AVX512F,
			forward4: forward4AVX512F, inverse4: inverse4AVX512F,
			forwardLeaves: forwardLeavesAVX512F, inverseLeaves: inverseLeavesAVX512F, addMultiple: addMultipleAVX512F,
			// A node of four leaves must fill whole lines, so leaves have even sizes.
			leaves: []leaf{{4, multiply4AVX512F}, {6, multiply6AVX512F}, {10, multiply10AVX512F}, {14, multiply14AVX512F}},
			pack:   withFields(pack8), carry: withShifts(carry8),
		}
	}
	return nil
}

func withFields(pack func(z, twin []float64, low, high []uint64, bits int, fields *[3][8]uint32) float64) func(*cut, []float64, []float64, []uint64, []uint64) float64 {
	return func(c *cut, z, twin []float64, low, high []uint64) float64 {
		return pack(z, twin, low, high, c.bits, &c.fields)
	}
}

func withShifts(carry func(z []uint64, pitch int, x, y []float64, scale float64, carries *[4]int64, bits int, shifts *[11][4]int64)) func(*cut, []uint64, int, []float64, []float64, float64, *[4]int64) {
	return func(c *cut, z []uint64, pitch int, x, y []float64, scale float64, carries *[4]int64) {
		carry(z, pitch, x, y, scale, carries, c.bits, &c.shifts)
	}
}
