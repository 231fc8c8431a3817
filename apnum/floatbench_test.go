package apnum_test

import (
	"fmt"
	"io"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func BenchmarkPi(b *testing.B) {
	for _, threads := range []int64{1, 2} {
		eng := openEngine(b, func(cfg *config.Config) { cfg.Ramsize, cfg.NProcessors = 4<<30, threads })
		for _, digits := range []int64{1e5, 1e6, 1e7} {
			b.Run(fmt.Sprintf("threads=%d/digits=%d", threads, digits), func(b *testing.B) {
				for b.Loop() {
					if err := eng.WritePi(io.Discard, apnum.PiDigits{Count: digits}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkFloatFunctions(b *testing.B) {
	eng := openEngine(b, func(cfg *config.Config) { cfg.Ramsize, cfg.NProcessors = 4<<30, 1 })
	for _, digits := range []int64{50, 1e3, 1e4, 1e6} {
		x := eng.Float(3).WithPrecision(apnum.Digits(digits)).Sqrt()
		for _, f := range []struct {
			name  string
			apply func() apnum.Float
		}{{"Sqrt", x.Sqrt}, {"Exp", x.Exp}, {"Log", x.Log}, {"Sin", x.Sin}, {"Atan", x.Atan}} {
			b.Run(fmt.Sprintf("%s/digits=%d", f.name, digits), func(b *testing.B) {
				for b.Loop() {
					z := f.apply()
					if err := z.Err(); err != nil {
						b.Fatal(err)
					}
					z.Release()
				}
			})
		}
	}
}
