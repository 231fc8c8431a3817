//go:build arm64 && !purego

package fft

import "github.com/bigspill/bigspill/config"

func vectorRoutines(k config.Kernel) *routines {
	if k != config.KernelNEON {
		return nil
	}
	return &routines{
		lanes: 2, pace: 135e-12, // from counts of instructions
		fold: foldNEON, unfold: unfoldNEON, forward2: forward2NEON, inverse2: inverse2NEON,
		forward4: forward4NEON, inverse4: inverse4NEON,
		forwardLeaves: forwardLeavesNEON, inverseLeaves: inverseLeavesNEON, addMultiple: addMultipleNEON,
		leaves: []leaf{{4, multiply4NEON}, {5, multiply5NEON}, {6, multiply6NEON}, {7, multiply7NEON}, {9, multiply9NEON}},
		pack:   lines(2).pack, carry: lines(2).carry,
	}
}
