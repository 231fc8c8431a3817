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

// withEngine runs an example on an engine that spills numbers of over 1000 limbs.
func withEngine(example func(eng *apnum.Engine) error) {
	eng, err := apnum.Open(context.Background(), config.Config{Memorythreshold: 1000, Scratch: os.TempDir()})
	if err == nil {
		err = errors.Join(example(eng), eng.Close())
	}
	if err != nil {
		log.Fatal(err)
	}
}

func Example() {
	withEngine(func(eng *apnum.Engine) error {
		x := eng.Int(3).Pow(100_000)
		y := x.Mul(x).Add(eng.Int(1))
		fmt.Println(y.Location())
		return y.Mod(eng.Int(1e18)).WriteText(os.Stdout, 10) // the chain's first error arrives here
	})
	// Output:
	// disk <nil>
	// 833823731044000002
}

func ExampleInt_ExtendedGCD() {
	withEngine(func(eng *apnum.Engine) error {
		g, u, v := eng.Int(240).ExtendedGCD(eng.Int(46))
		fmt.Printf("%v = %v·240 + %v·46\n", g, u, v)
		return g.Err()
	})
	// Output: 2 = -9·240 + 47·46
}

func ExampleEngine_ParseRat() {
	withEngine(func(eng *apnum.Engine) error {
		fmt.Println(eng.ParseRat("−1 382/5 460", 10))
		fmt.Println(eng.ParseRat("4/3/2", 10).Err())
		return nil
	})
	// Output:
	// -691/2730
	// malformed number: line 1, column 4: found '/' but expected the end of the number
}
