package crt

import (
	"math/big"
	"slices"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/step"
	"github.com/bigspill/bigspill/config"
	"pgregory.net/rapid"
)

// intervals is a source whose units are ranges of equal width, which may be empty.
type intervals struct {
	first, width uint64
	units        int64
	residue      func(p uint64) uint64
}

func (s intervals) Units() int64            { return s.units }
func (s intervals) Bits(lo, hi int64) int64 { return (hi - lo) * int64(s.width) }

func (s intervals) Moduli(unit int64) []uint64 {
	lo := s.first + uint64(unit)*s.width
	return slices.Collect(primes.Range(lo, lo+s.width))
}

func (s intervals) Residues(unit int64) (list []uint64) {
	for _, p := range s.Moduli(unit) {
		list = append(list, s.residue(p))
	}
	return list
}

func TestReconstruction(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		cfg := config.Config{Scratch: scratch, Memorythreshold: rapid.SampledFrom([]int64{0, 20}).Draw(t, "threshold")}
		eng := try.Must(apnum.Open(t.Context(), cfg))
		defer func() { try.Check(eng.Close()) }()
		source := intervals{first: rapid.Uint64Max(1<<50).Draw(t, "first"), units: rapid.Int64Range(1, 300).Draw(t, "units")}
		source.width = rapid.Uint64Range(1, 8000/uint64(source.units)).Draw(t, "width")
		source.residue = rapid.SampledFrom([]func(uint64) uint64{
			func(p uint64) uint64 { return 0x9e3779b97f4a7c15 % p },
			func(p uint64) uint64 { return p - 1 },
			func(uint64) uint64 { return 0 },
		}).Draw(t, "residues")

		for name, method := range map[string]func(step.Step, Source) Congruence{"tree": ByTree, "gcd": ByGCD} {
			got, product := method(step.Root(eng), source), big.NewInt(1)
			for p := range primes.Range(source.first, source.first+uint64(source.units)*source.width) {
				product.Mul(product, new(big.Int).SetUint64(p))
				if r := try.Must(got.Residue.ModWord(p)); r != source.residue(p) {
					t.Fatalf("%s: residue %d modulo %d, want %d", name, r, p, source.residue(p))
				}
			}
			if try.Must(got.Modulus.Big()).Cmp(product) != 0 {
				t.Fatalf("%s: wrong modulus", name)
			}
		}
	})
}
