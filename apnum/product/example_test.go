package product_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/config"
)

// start opens an engine, and returns it with the function that closes it.
func start() (*apnum.Engine, func()) {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	return eng, func() {
		if err := eng.Close(); err != nil {
			log.Fatal(err)
		}
	}
}

func ExampleFactorial() {
	eng, stop := start()
	defer stop()

	fmt.Println(product.Factorial(eng, 25))
	fmt.Println(product.Factorial(eng, 25, product.Using(product.Unrolled), product.Unroll(4)))
	// Output:
	// 15511210043330985984000000 <nil>
	// 15511210043330985984000000 <nil>
}

func ExampleBinomial() {
	eng, stop := start()
	defer stop()

	fmt.Println(product.Binomial(eng, eng.Int(965), eng.Int(3)))
	fmt.Println(product.Binomial(eng, eng.Int(-4), eng.Int(3)))
	// Output:
	// 149306730 <nil>
	// -20 <nil>
}

func ExampleRising() {
	eng, stop := start()
	defer stop()

	fmt.Println(product.Rising(eng, eng.Rat(eng.Int(1), eng.Int(2)), 5))
	// Output: 945/32 <nil>
}

func ExampleOver() {
	eng, stop := start()
	defer stop()

	cube, one := product.Index(eng).Pow(3), product.Polynomial(eng, eng.Int(1))
	f := cube.Sub(one).Quo(cube.Add(one))
	fmt.Println(product.Over(eng, f, eng.Int(2), eng.Int(1000)))

	_, err := product.Over(eng, f, eng.Int(-5), eng.Int(5))
	fmt.Println(err)
	// Output:
	// 333667/500500 <nil>
	// division by zero: the factor has a pole at i = -1
}

func ExampleChain() {
	eng, stop := start()
	defer stop()

	factorial := product.Sums(eng, eng.Int(1), eng.Int(1)).Products(eng.Int(1).Rat())
	everySecond := factorial.Double()
	fmt.Println(factorial, everySecond)
	fmt.Println(everySecond.Shift().Shift().Shift().Value())
	// Output:
	// {1,*,1,+,1} {1,*,2,+,10,+,8}
	// 720 <nil>
}
