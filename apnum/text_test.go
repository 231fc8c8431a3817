package apnum_test

import (
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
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
