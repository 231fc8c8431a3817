package ntt

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// failer is what the helpers need of a test, a benchmark or a property.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// goroutines is the plainest Workers.
type goroutines int

func (g goroutines) Threads() int { return int(g) }

func (g goroutines) Each(n, limit int, task func(worker, i int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	work := func(worker int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			task(worker, i)
		}
	}
	for worker := 1; worker < limit; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// open leaves out transforms in doubles, unless Multiply asks for them.
func open(t failer, cfg config.Config, fs storage.FS) *Multiplier {
	t.Helper()
	cfg.Multiply = cmp.Or(cfg.Multiply, config.MultiplyNTT)
	store, err := storage.Open(cfg, fs)
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	m, err := New(store, cfg, goroutines(cfg.NProcessors))
	must(t, err)
	return m
}

// place copies words to a span in memory or on disk.
func place(t failer, m *Multiplier, words []uint64, onDisk bool) storage.Span {
	t.Helper()
	if !onDisk || len(words) == 0 {
		return storage.SpanOf(slices.Clone(words))
	}
	array, err := m.store.NewOnDisk(int64(len(words)))
	must(t, err)
	must(t, array.Span().Write(words, 0))
	return array.Span()
}

func wordsOf(t failer, s storage.Span) []uint64 {
	t.Helper()
	words := make([]uint64, s.Len())
	must(t, s.Read(words, 0))
	return words
}

func toBig(words []uint64) *big.Int {
	var bytes []byte
	for _, w := range slices.Backward(words) {
		bytes = binary.BigEndian.AppendUint64(bytes, w)
	}
	return new(big.Int).SetBytes(bytes)
}

func bigOf(t failer, s storage.Span) *big.Int { return toBig(wordsOf(t, s)) }

// radixTo returns 2^(64·words).
func radixTo(words int64) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(64*words)) }

type pattern int

const (
	dense pattern = iota
	allOnes
	sparse
	patterns
)

func numberOf(n int, p pattern, seed uint64) []uint64 {
	random := rand.New(rand.NewPCG(seed, uint64(n)))
	words := make([]uint64, n)
	for i := range words {
		switch {
		case p == allOnes:
			words[i] = 1<<64 - 1
		case p == dense || random.IntN(n) < 3:
			words[i] = random.Uint64()
		}
	}
	return words
}

// residueOf returns words modulo the prime 2^64 − 59, to check products that are too long for math/big.
func residueOf(words []uint64) *big.Int {
	var rem uint64
	for _, w := range slices.Backward(words) {
		_, rem = bits.Div64(rem, w, checkPrime)
	}
	return new(big.Int).SetUint64(rem)
}

const checkPrime = 1<<64 - 59

func checkProduct(t failer, z, x, y []uint64) {
	t.Helper()
	want := new(big.Int).Mul(residueOf(x), residueOf(y))
	if want.Mod(want, new(big.Int).SetUint64(checkPrime)).Cmp(residueOf(z)) != 0 {
		t.Fatalf("wrong product of %d by %d words", len(x), len(y))
	}
}
