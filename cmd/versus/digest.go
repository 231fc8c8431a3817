package main

import (
	"math/big"
	"unsafe"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/apnum"
)

// A digest stands for every bit of an answer.
type digest xxh3.Uint128

func digestText(text []byte) digest { return digest(xxh3.Hash128(text)) }

// digestWords digests natural numbers, given without leading zero words.
func digestWords[W uint64 | big.Word](numbers ...[]W) digest {
	var d digest
	for _, words := range numbers {
		raw := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))
		d = digest(xxh3.Hash128Seed(raw, d.Lo))
	}
	return d
}

func digestInts(numbers ...apnum.Int) (digest, error) {
	all := make([][]uint64, len(numbers))
	for i, x := range numbers {
		bits, err := x.BitLen()
		if err != nil {
			return digest{}, err
		}
		all[i] = make([]uint64, (bits+63)/64)
		if err := x.ReadWords(all[i], 0); err != nil {
			return digest{}, err
		}
	}
	return digestWords(all...), nil
}
