package primes_test

import (
	"fmt"
	"math"

	"github.com/bigspill/bigspill/apnum/primes"
)

func ExampleRange() {
	for p := range primes.Range(1e12, math.MaxUint64) {
		if p > 1e12+80 {
			break
		}
		fmt.Println(p)
	}
	// Output:
	// 1000000000039
	// 1000000000061
	// 1000000000063
}

func ExampleIsPrime() {
	fmt.Println(primes.IsPrime(1<<61-1), primes.IsPrime(1<<59-1))
	// Output: true false
}
