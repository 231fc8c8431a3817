package limb

import (
	"math/big"
	"math/rand/v2"

	"pgregory.net/rapid"
)

// drawWords draws n words that are random, all ones, sparse or a mix of edge values.
func drawWords(t *rapid.T, n int) []uint64 {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	edges := [][]uint64{nil, nil, {^uint64(0)}, {0, 0, 0, 0, 0, 1}, {0, ^uint64(0)}, {0, 1, 1 << 63, ^uint64(0), ^uint64(1), 1<<63 - 1}}
	choices := edges[random.IntN(len(edges))]
	x := make([]uint64, n)
	for i := range x {
		if x[i] = random.Uint64(); choices != nil {
			x[i] = choices[random.IntN(len(choices))]
		}
	}
	return x
}

func drawWord(t *rapid.T) uint64 { return drawWords(t, 1)[0] }

// value returns the number whose words are x followed by above.
func value(x []uint64, above ...uint64) *big.Int {
	var words []big.Word
	for _, w := range append(x[:len(x):len(x)], above...) {
		words = append(words, big.Word(w))
	}
	return new(big.Int).SetBits(words)
}

func word(w uint64) *big.Int { return new(big.Int).SetUint64(w) }

func times(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }
func plus(x, y *big.Int) *big.Int  { return new(big.Int).Add(x, y) }
func minus(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }

func expect(t *rapid.T, what string, got, want *big.Int) {
	t.Helper()
	if got.Cmp(want) != 0 {
		t.Fatalf("%s = %x, want %x", what, got, want)
	}
}

// fenced returns n words of junk, and a check that their neighbours are untouched.
func fenced(t *rapid.T, n int) (words []uint64, check func()) {
	const junk, fence = 0xdeadbeefdeadbeef, 4
	all := make([]uint64, n+2*fence)
	for i := range all {
		all[i] = junk
	}
	return all[fence : fence+n : fence+n], func() {
		for i := range fence {
			if all[i] != junk || all[fence+n+i] != junk {
				t.Fatalf("a word outside the destination was written")
			}
		}
	}
}
