package ledger

import (
	"encoding/binary"
	"math/bits"
)

// pack returns a byte that gives the width of the largest residue, from 1 to 8,
// and then each residue in that many bytes, the lowest first.
func pack(residues []uint64) []byte {
	all := uint64(1)
	for _, r := range residues {
		all |= r
	}
	width := (bits.Len64(all) + 7) / 8
	data := append(make([]byte, 0, 1+width*len(residues)+8), byte(width))
	for _, r := range residues {
		data = binary.LittleEndian.AppendUint64(data, r)[:len(data)+width]
	}
	return data
}

func unpack(data []byte) (residues []uint64, ok bool) {
	if len(data) == 0 || data[0] < 1 || data[0] > 8 || (len(data)-1)%int(data[0]) != 0 {
		return nil, false
	}
	width, data := int(data[0]), data[1:]
	residues = make([]uint64, len(data)/width)
	for i := range residues {
		var word [8]byte
		copy(word[:width], data[i*width:])
		residues[i] = binary.LittleEndian.Uint64(word[:])
	}
	return residues, true
}
