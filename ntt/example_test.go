package ntt_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/ntt"
	"github.com/bigspill/bigspill/storage"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func open() (*ntt.Multiplier, *storage.Store) {
	cfg := config.Default()
	store, err := storage.Open(cfg, nil)
	check(err)
	m, err := ntt.New(store, cfg, nil)
	check(err)
	return m, store
}

func ExampleMultiplier_Mul() {
	m, store := open()
	defer func() { check(store.Close()) }()

	x, y, z := []uint64{1 << 63, 1}, []uint64{6}, make([]uint64, 3)
	check(m.Mul(context.Background(), storage.SpanOf(z), storage.SpanOf(x), storage.SpanOf(y)))
	fmt.Println(z)
	// Output: [0 9 0]
}

// A 2×2 matrix times a vector takes six forward transforms and two inverse ones.
func ExamplePlan_Convolve() {
	m, store := open()
	defer func() { check(store.Close()) }()

	word := func(w uint64) storage.Span { return storage.SpanOf([]uint64{w}) }
	x, y := word(1000), word(1)
	first, second := make([]uint64, 1), make([]uint64, 1)
	plan, err := m.Plan(2, 2)
	check(err)
	check(plan.Convolve(context.Background(),
		ntt.Sum{Into: storage.SpanOf(first), Terms: []ntt.Term{{X: word(2), Y: x}, {X: word(3), Y: y}}},
		ntt.Sum{Into: storage.SpanOf(second), Terms: []ntt.Term{{X: word(5), Y: y}, {X: word(7), Y: x, Negative: true}}},
	))
	fmt.Println(int64(first[0]), int64(second[0]))
	// Output: 2003 -6995
}
