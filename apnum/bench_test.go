package apnum_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// BenchmarkInt times operations on one thread. Divisions are of 2n limbs by n.
func BenchmarkInt(b *testing.B) {
	eng := openEngine(b, func(cfg *config.Config) { cfg.Ramsize, cfg.NProcessors = 2<<30, 1 })
	for _, limbs := range []int64{1, 10, 100, 1000, 10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(limbs), func(b *testing.B) {
			x, y, long := eng.RandomInt(64*limbs, 1), eng.RandomInt(64*limbs, 2), eng.RandomInt(128*limbs, 3)
			timed := func(name string, operation func() apnum.Int) {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						z := operation()
						if err := z.Err(); err != nil {
							b.Fatal(err)
						}
						z.Release()
					}
				})
			}
			timed("Add", func() apnum.Int { return x.Add(y) })
			timed("Mul", func() apnum.Int { return x.Mul(y) })
			timed("MulShift", func() apnum.Int { return x.MulShift(y, 64*limbs-3) })
			timed("Reciprocal", func() apnum.Int { return x.Reciprocal(128 * limbs) })
			timed("Quo", func() apnum.Int { return long.Quo(y) })
			timed("Rem", func() apnum.Int { return long.Rem(y) })
			timed("Sqrt", long.Sqrt)
			timed("GCD", func() apnum.Int { return x.GCD(y) })
			timed("Print", func() apnum.Int { return eng.FailedInt(x.WriteText(io.Discard, 10)) })
			text := strings.Repeat("1234567890123456789", int(limbs))
			timed("Parse", func() apnum.Int { return eng.ParseInt(text, 10) })
		})
	}
}
