package apnum_test

import (
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/config"
)

// A term near the cutoff has only a few bits within the precision.
func TestEulerTermsAtTheCutoff(t *testing.T) {
	eng := openEngine(t, func(*config.Config) {})
	for _, s := range []int64{2, 63, 1023, 1566} {
		for q := range primes.Range(3, 200) {
			power := eng.Uint(q).Pow(uint64(s))
			length, err := power.BitLen()
			if err != nil {
				t.Fatal(err)
			}
			for p := max(length-20, 1); p < length+4; p++ {
				term := apnum.EulerProduct{S: s}.Terms(eng, q, q+1, apnum.Precision(p))
				exact := eng.Ball(1).Quo(power.Ball(), 200)
				if miss, err := term.Sub(exact, 200).Size(); err != nil || miss.Upper > 2-p {
					t.Fatalf("%d^−%d to %d bits is off by 2^%d, %v", q, s, p, miss.Upper, err)
				}
			}
		}
	}
}
