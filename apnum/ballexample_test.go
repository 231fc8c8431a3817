package apnum_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// A ball shows how much of a result can be trusted. Each step of the logistic map
// loses two bits, until nothing is left to divide by.
func ExampleBall() {
	eng, err := apnum.Open(context.Background(), config.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	const p = 64
	x := eng.Ball(1).Quo(eng.Ball(3), p)
	for step := 1; !errors.Is(x.Inv(p).Err(), apnum.ErrUncertain); step++ {
		if x = x.Mul(eng.Ball(1).Sub(x, p), p).Ldexp(2); step%15 == 0 {
			fmt.Println(step, x)
		}
	}
	fmt.Println(eng.Ball(-4).Sqrt(64).Add(eng.Ball(3), 64).Complex(apnum.Digits(5)))
	// Output:
	// 15 [0.6950261282422 +/- 3.9e-13]
	// 30 [0.7531 +/- 4.2e-4]
	// 3 + 2*i
}

// Settle raises the precision until every digit is right, however much cancels.
func ExampleEngine_Settle() {
	eng, err := apnum.Open(context.Background(), config.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	x := eng.Ball(1).Ldexp(-200)
	fmt.Println(eng.Settle(apnum.Digits(20), func(p apnum.Precision) apnum.Ball {
		return x.Tan(p).Sub(x.Sin(p), p)
	}))
	// Output: 1.2049599325514420589e-181
}
