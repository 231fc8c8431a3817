package apnum_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/bigspill/bigspill/apnum"
)

func BenchmarkBall(b *testing.B) {
	eng, all := openEngine(b, nil), ballFunctions()
	for _, digits := range []int64{100, 1e4} {
		p := apnum.Digits(digits)
		x, y := eng.Ball(3).Sqrt(p), eng.Ball(5).Sqrt(p)
		for kind, z := range map[string]apnum.Ball{"real": x, "complex": x.WithImag(y)} {
			for _, name := range slices.Sorted(maps.Keys(all)) {
				b.Run(fmt.Sprintf("digits=%d/%s/%s", digits, kind, name), func(b *testing.B) {
					for f := all[name]; b.Loop(); {
						f(z, y, p).Release()
					}
				})
			}
		}
	}
}
