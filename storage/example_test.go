package storage_test

import (
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// The same code serves an array in memory and one on disk.
func Example() {
	store, err := storage.Open(config.Config{Memorythreshold: 100, Scratch: os.TempDir()}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, length := range []int64{100, 101} {
		array, err := store.New(length)
		if err != nil {
			log.Fatal(err)
		}
		span, last := array.Span(), make([]uint64, 1)
		err = errors.Join(span.Write([]uint64{6, 7}, length-2), span.Read(last, length-1))
		fmt.Println(span.InMemory(), last, err)
		array.Release()
	}
	fmt.Println(store.Close())
	// Output:
	// true [7] <nil>
	// false [7] <nil>
	// <nil>
}
