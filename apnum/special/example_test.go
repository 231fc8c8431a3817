package special_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/special"
	"github.com/bigspill/bigspill/config"
)

func Example() {
	eng, err := apnum.Open(context.Background(), config.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	third, half := special.Fraction(eng, 1, 3), special.Fraction(eng, 1, 2)
	fmt.Printf("%.30f\n", special.Gamma(third).Float(apnum.Digits(40)))
	fmt.Printf("%.12f\n", special.Zeta(half.WithImag(special.Of(eng, eng.Int(14)))).Complex(64))

	// Functions nest without rounding.
	fmt.Println(special.Erf(special.ErfInv(half)).Float(1000).Float64())
	// Output:
	// 2.678938534707747633655692940975
	// (0.022241142610-0.103258123266i)
	// 0.5 <nil>
}

func ExampleValue_Exact() {
	eng, err := apnum.Open(context.Background(), config.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	fmt.Println(special.Legendre(special.Fraction(eng, 4, 1), special.Fraction(eng, 1, 3)).Exact())
	// Output: 1/81 0 true <nil>
}
