package apnum_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func ExampleFloat() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	p := apnum.Digits(40)
	fmt.Printf("%.15f\n", eng.Float(163).WithPrecision(p).Sqrt().Mul(eng.Pi(p)).Exp())
	fmt.Println(errors.Is(eng.Float(2).Sqrt().Err(), apnum.ErrPrecision))
	// Output:
	// 262537412640768743.999999999999250
	// true
}

func ExampleEngine_WritePi() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = eng.Close() }()

	if err := eng.WritePi(os.Stdout, apnum.PiDigits{Count: 20, Base: 16}); err != nil {
		log.Print(err)
	}
	// Output: 3.243f6a8885a308d31319
}
