package bern

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"pgregory.net/rapid"
)

func TestLeadingAgainstRecurrence(t *testing.T) {
	eng := openEngine(t, roomy(t))
	rapid.Check(t, func(t *rapid.T) {
		k := 2 * rapid.Int64Range(1, oracleLimit/2).Draw(t, "k/2")
		n := rapid.IntRange(1, 3000).Draw(t, "digits")
		mantissa, exponent, _ := strings.Cut(new(big.Float).SetPrec(uint(4*n+200)).SetRat(oracle()[k]).Text('e', n-1), "e")
		tens, _ := strconv.Atoi(exponent)
		want := fmt.Sprintf("%se%+d", mantissa, tens)
		if got, err := Leading(eng, k, int64(n)); err != nil || got.String() != want {
			t.Fatalf("got %v, %v; want %s", got, err, want)
		}
	})
}

// The tables give the numerator's first digits, so the denominator goes back in.
func TestLeadingAgainstReferenceValues(t *testing.T) {
	const digits = 60
	eng := openEngine(t, roomy(t))
	for _, row := range append(referenceRows(t, "bernoulli.tsv"), referenceRows(t, "bernoulli-large.tsv")...) {
		d, err := Leading(eng, row.k(), digits)
		if err != nil {
			t.Fatal(err)
		}
		text := d.Digits.Mul(denominator(eng, row.k())).String()
		length := d.Exponent.Add(eng.Int(int64(len(strings.TrimPrefix(text, "-")) - digits + 1))).String()
		if want := strings.TrimPrefix(row["sign"], "+") + row["first_30"]; !strings.HasPrefix(text, want) || length != row["numerator_digits"] {
			t.Errorf("B_%d: the numerator starts %s and has %s digits; want %s and %s", row.k(), text, length, want, row["numerator_digits"])
		}
	}
}

func TestLeadingAtTheEdges(t *testing.T) {
	eng := openEngine(t, roomy(t))
	for k, want := range map[int64]string{
		0: "1.0000e+0", 1: "-5.0000e-1", 3: "0", math.MaxInt64: "0",
		1e18: "-3.0478e+16767525649738633132", math.MaxInt64 - 1: "4.4067e+163552664130144299835", // by PARI's lngamma
	} {
		if got, err := Leading(eng, k, 5); err != nil || got.String() != want {
			t.Errorf("B_%d = %v, %v; want %s", k, got, err, want)
		}
	}
	for _, c := range [][2]int64{{-2, 5}, {10, 0}} {
		if _, err := Leading(eng, c[0], c[1]); !errors.Is(err, apnum.ErrDomain) {
			t.Errorf("%v: error %v", c, err)
		}
	}
}
