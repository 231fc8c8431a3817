package crt

// Harvey's reconstruction. Two congruences with moduli m and n merge into
//
//	r + m·((r' − r)·u mod n)  modulo m·n,
//
// where u = 1/m mod n comes from an extended GCD.

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// ByGCD returns the congruence that the source's residues amount to.
func ByGCD(s step.Step, source Source) Congruence {
	return merged(s, span{source: source, hi: source.Units()})
}

func merged(s step.Step, at span) Congruence {
	if at.isUnit() {
		defer s.Advance(at.share())
		at = at.withResidues()
	}
	if at.isLeaf() {
		cofactors, product := at.cofactors()
		return Congruence{s.IntFromWords(at.combine(cofactors)), s.IntFromWords(product)}
	}
	values := s.Resume(at.bits(), func() []apnum.Int {
		var left, right Congruence
		halves := at.halves()
		s.Fork(at.bits(),
			func() { left = merged(s.Sub(childNames[0]), halves[0]) },
			func() { right = merged(s.Sub(childNames[1]), halves[1]) })
		defer left.Release()
		defer right.Release()
		return []apnum.Int{lift(left, right), left.Modulus.Mul(right.Modulus)}
	})
	return Congruence{values[0], values[1]}
}

// lift returns the residue of the merged congruence.
func lift(left, right Congruence) apnum.Int {
	inverse := left.Modulus.ModInverse(right.Modulus)
	defer inverse.Release()
	x := right.Residue.Sub(left.Residue)
	step.Set(&x, x.Mul(inverse))
	step.Set(&x, x.Mod(right.Modulus))
	step.Set(&x, x.Mul(left.Modulus))
	step.Set(&x, x.Add(left.Residue))
	return x
}
