//go:build amd64 && !purego

package kernel

import "github.com/bigspill/bigspill/config"

// vectorSet returns the assembly routines of k, or nil if it has none. The
// ranges of their residues are derived in asm/doubles.go and asm/avx512.go.
func vectorSet(k config.Kernel) *Set {
	switch k {
	case config.KernelAVX2:
		return avx2Set()
	case config.KernelAVX512:
		return avx512Set()
	case config.KernelAVX512F:
		return avx512fSet()
	}
	return nil
}

func avx2Set() *Set {
	return &Set{
		Lanes: 4, Radix: 0, Pace: 45e-12,
		Encode: encodeFloat, Scale: scaleAVX2, Decode: decodeFloats,
		Forward2: forward2AVX2, Inverse2: inverse2AVX2,
		Forward4: forward4AVX2, Inverse4: inverse4AVX2, Spread4: spread4AVX2,
		ForwardStrip: forwardStripAVX2, InverseStrip: inverseStripAVX2,
		Add: addAVX2, Sub: subAVX2, Compress: compressAVX2, Expand: expandAVX2,
		Leaves: []Leaf{
			{4, forwardLeaf4AVX2, inverseLeaf4AVX2, multiplyLeaf4AVX2},
			{5, forwardLeaf5AVX2, inverseLeaf5AVX2, multiplyLeaf5AVX2},
			{6, forwardLeaf6AVX2, inverseLeaf6AVX2, multiplyLeaf6AVX2},
			{7, forwardLeaf7AVX2, inverseLeaf7AVX2, multiplyLeaf7AVX2},
			{9, forwardLeaf9AVX2, inverseLeaf9AVX2, multiplyLeaf9AVX2},
		},
		Formats: []Format{
			{3, 8, pack8AVX2, digits3AVX2, carry8},
			{4, 11, pack11AVX2, digits4AVX2, carry11},
			{4, 10, pack10AVX2, digits4AVX2, carry10},
		},
	}
}

func avx512Set() *Set {
	return &Set{
		Lanes: 8, Radix: 52, Pace: 18e-12,
		Encode: encode52, Scale: scaleAVX512, Decode: decodeIntegers,
		Forward2: forward2AVX512, Inverse2: inverse2AVX512,
		Forward4: forward4AVX512, Inverse4: inverse4AVX512, Spread4: spread4AVX512,
		ForwardStrip: forwardStripAVX512, InverseStrip: inverseStripAVX512,
		Add: addAVX512, Sub: subAVX512, Compress: compressAVX512, Expand: expandAVX512,
		// A bottom node must fill whole vectors, so leaves have even sizes.
		Leaves: []Leaf{
			{4, forwardLeaf4AVX512, inverseLeaf4AVX512, multiplyLeaf4AVX512},
			{6, forwardLeaf6AVX512, inverseLeaf6AVX512, multiplyLeaf6AVX512},
			{10, forwardLeaf10AVX512, inverseLeaf10AVX512, multiplyLeaf10AVX512},
			{14, forwardLeaf14AVX512, inverseLeaf14AVX512, multiplyLeaf14AVX512},
		},
		Formats: []Format{
			{3, 8, pack8AVX512, digits3AVX512, carry8},
			{4, 11, pack11AVX512, digits4AVX512, carry11},
			{4, 10, pack10AVX512, digits4AVX512, carry10},
		},
	}
}

func avx512fSet() *Set {
	return &Set{
		Lanes: 8, Radix: 0, Pace: 23e-12,
		Encode: encodeFloat, Scale: scaleAVX512F, Decode: decodeFloats,
		Forward2: forward2AVX512F, Inverse2: inverse2AVX512F,
		Forward4: forward4AVX512F, Inverse4: inverse4AVX512F, Spread4: spread4AVX512F,
		ForwardStrip: forwardStripAVX512F, InverseStrip: inverseStripAVX512F,
		Add: addAVX512F, Sub: subAVX512F, Compress: compressAVX512F, Expand: expandAVX512F,
		Leaves: []Leaf{
			{4, forwardLeaf4AVX512F, inverseLeaf4AVX512F, multiplyLeaf4AVX512F},
			{6, forwardLeaf6AVX512F, inverseLeaf6AVX512F, multiplyLeaf6AVX512F},
			{10, forwardLeaf10AVX512F, inverseLeaf10AVX512F, multiplyLeaf10AVX512F},
			{14, forwardLeaf14AVX512F, inverseLeaf14AVX512F, multiplyLeaf14AVX512F},
		},
		Formats: []Format{
			{3, 8, pack8AVX512F, digits3AVX512F, carry8},
			{4, 11, pack11AVX512F, digits4AVX512F, carry11},
			{4, 10, pack10AVX512F, digits4AVX512F, carry10},
		},
	}
}

func encode52(m *Modulus, c uint64) uint64 { return m.Mul(c, 1<<52) }
