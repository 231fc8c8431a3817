package slurm_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bigspill/bigspill/bern/slurm"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

func ExampleSubmit() {
	store, err := storage.Open(config.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	receipt, err := slurm.Submit(context.Background(), store, slurm.Request{
		Dir:     "b8.job/slurm",
		Shards:  []int{3, 17},
		Work:    []string{"bigspill", "job", "work", "b8.job", "--shard"},
		Finish:  []string{"bigspill", "job", "finish", "b8.job", "-o", "b.txt"},
		Options: []string{"--time=1:00:00"},
	})
	fmt.Println(receipt.Finish, err, store.Close())
}

func ExampleRanges() {
	fmt.Println(slurm.Ranges([]int{0, 1, 2, 3, 7}))
	// Output: 0-3,7
}
