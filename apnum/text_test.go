package apnum_test

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// drawDigits draws a number whose text often has long runs of zeros and of the highest digit.
func drawDigits(t *rapid.T, base int) *big.Int {
	if rapid.Bool().Draw(t, "binary pattern") {
		return drawBig(t, 500, "a")
	}
	text := "1"
	for range rapid.IntRange(0, 6).Draw(t, "runs") {
		digit := rapid.SampledFrom([]int64{0, int64(base - 1), 1}).Draw(t, "digit")
		text += strings.Repeat(big.NewInt(digit).Text(base), rapid.IntRange(0, 2500).Draw(t, "length"))
	}
	a, _ := new(big.Int).SetString(text, base)
	return a.Sub(a, big.NewInt(rapid.Int64Range(0, 1).Draw(t, "less")))
}

func TestTextAgreesWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		base := rapid.OneOf(rapid.Just(10), rapid.IntRange(2, 36)).Draw(t, "base")
		a := drawDigits(t, base)
		x, text := eng.IntFromBig(a), a.Text(base)
		wantValue(t, "Text", text)(x.Text(base))
		wantValue(t, "DigitCount", int64(len(strings.TrimPrefix(text, "-"))))(x.DigitCount(base))
	})
}

func TestParsingAgreesWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		base := rapid.OneOf(rapid.Just(10), rapid.IntRange(2, 36)).Draw(t, "base")
		a := drawDigits(t, base)
		wantInt(t, "ParseInt", eng.ParseInt(a.Text(base), base), a)
		wantInt(t, "ReadInt in upper case", eng.ReadInt(iotest.HalfReader(strings.NewReader(strings.ToUpper(a.Text(base)))), base), a)
	})
}

// Past 4096 groups, the digits themselves go to storage.
func TestLongTextRoundTrips(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Memorythreshold, cfg.Blocksize = 1000, 512 })
	x := eng.RandomInt(64*9000, 1)
	want, _ := x.Big()
	for _, base := range []int{10, 16} {
		wantValue(t, "Text", want.Text(base))(x.Text(base))
		wantInt(t, "ParseInt", eng.ParseInt(want.Text(base), base), want)
	}
}

func TestFormatAgreesWithBig(t *testing.T) {
	eng := openEngine(t, nil)
	rapid.Check(t, func(t *rapid.T) {
		a := drawBig(t, 3, "a")
		format := rapid.StringMatching(`%[-+# 0]{0,3}([1-9][0-9]?)?(\.[1-9][0-9]?)?[boOdxXs]`).Draw(t, "format")
		if got, want := fmt.Sprintf(format, eng.IntFromBig(a)), fmt.Sprintf(format, a); got != want {
			t.Fatalf("%s gives %q, want %q", format, got, want)
		}
	})
	third := eng.ParseRat("-255/7", 10)
	for format, want := range map[string]string{"%v": "-255/7", "%8d": "  -255/7", "%#X": "-0XFF/0X7", "%f": "%!f(not a verb for exact numbers)"} {
		if got := fmt.Sprintf(format, third); got != want {
			t.Errorf("%s gives %q, want %q", format, got, want)
		}
	}
	if got := fmt.Sprint(third.Quo(apnum.Rat{})); got != "%!v(division by zero)" {
		t.Errorf("a failure prints as %q", got)
	}
}

func TestMarshallingNeedsNoEngine(t *testing.T) {
	type pair struct {
		N apnum.Int
		R apnum.Rat
	}
	eng := openEngine(t, onDisk)
	sent := pair{eng.Int(-3).Pow(3001), eng.ParseRat("-691/2730", 10)}
	var fromJSON, fromGob pair
	text, err := json.Marshal(sent)
	var wire bytes.Buffer
	err = errors.Join(err, json.Unmarshal(text, &fromJSON), gob.NewEncoder(&wire).Encode(sent), gob.NewDecoder(&wire).Decode(&fromGob))
	if err != nil {
		t.Fatal(err)
	}
	for _, got := range []pair{fromJSON, fromGob} {
		wantValue(t, "the Int's order", 0)(got.N.Cmp(sent.N))
		wantValue(t, "the Rat's order", 0)(got.R.Cmp(sent.R))
		wantValue(t, "a square without an engine", 0)(got.N.Sqr().Cmp(sent.N.Sqr()))
	}
	data, _ := sent.R.MarshalBinary()
	if err := fromGob.N.UnmarshalBinary(data); !errors.Is(err, apnum.ErrDomain) {
		t.Errorf("a Rat unmarshalled as an Int: %v", err)
	}
}
