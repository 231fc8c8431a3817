//go:build (amd64 || arm64) && !purego

package kernel

import "math"

// encodeFloat returns the representative of c nearest to zero, as a double.
func encodeFloat(m *Modulus, c uint64) uint64 {
	if c > m.P/2 {
		c -= m.P
	}
	return math.Float64bits(float64(int64(c)))
}

func decodeFloats(m *Modulus, z, x []uint64) {
	for i, w := range x[:len(z)] {
		c := int64(math.Float64frombits(w))
		z[i] = uint64(c) + m.P&uint64(c>>63)
	}
}
