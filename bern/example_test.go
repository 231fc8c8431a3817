package bern_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/config"
)

func Example() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	fmt.Println(bern.Number(eng, 30))
	fmt.Println(bern.Mod(eng, 100_000_000, 10_000_019))
	fmt.Println(bern.Denominator(eng, 100_000_002))
	fmt.Println(bern.Leading(eng, 1e18, 5))
	// Output:
	// 8615841276005/14322 <nil>
	// 5397352 <nil>
	// 840016690883239422 <nil>
	// -3.0478e+16767525649738633132 <nil>
}

func ExampleRange() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	err = bern.Range(eng, 10, 12, func(k int64, b apnum.Rat) error {
		defer b.Release()
		_, err := fmt.Println(k, b)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 10 5/66
	// 11 0
	// 12 -691/2730
}

func ExampleVerify() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	_, err = bern.Verify(eng, 12, eng.Int(691), eng.Int(2730))
	fmt.Println(err)
	// Output: not the Bernoulli number B_12: the sign is wrong
}
