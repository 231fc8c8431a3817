//go:build arm64 && !purego

package kernel

import "github.com/bigspill/bigspill/config"

// vectorSet returns the assembly routines of k, or nil if it has none. The ranges
// of their residues are derived in asm/doubles.go.
func vectorSet(k config.Kernel) *Set {
	if k != config.KernelNEON {
		return nil
	}
	return &Set{
		Lanes: 2, Radix: 0, Pace: 90e-12,
		Encode: encodeFloat, Scale: scaleNEON, Decode: decodeFloats,
		Forward2: forward2NEON, Inverse2: inverse2NEON,
		Forward4: forward4NEON, Inverse4: inverse4NEON, Spread4: spread4NEON,
		ForwardStrip: forwardStripNEON, InverseStrip: inverseStripNEON,
		Add: addNEON, Sub: subNEON, Compress: compressNEON, Expand: expandNEON,
		Leaves: []Leaf{
			{4, forwardLeaf4NEON, inverseLeaf4NEON, multiplyLeaf4NEON},
			{5, forwardLeaf5NEON, inverseLeaf5NEON, multiplyLeaf5NEON},
			{6, forwardLeaf6NEON, inverseLeaf6NEON, multiplyLeaf6NEON},
			{7, forwardLeaf7NEON, inverseLeaf7NEON, multiplyLeaf7NEON},
			{9, forwardLeaf9NEON, inverseLeaf9NEON, multiplyLeaf9NEON},
		},
		Formats: []Format{
			{3, 8, pack8NEON, digits3NEON, carry8},
			{4, 11, pack11NEON, digits4NEON, carry11},
			{4, 10, pack10NEON, digits4NEON, carry10},
		},
	}
}
