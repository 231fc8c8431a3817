// Package crt joins residues at many coprime moduli into one, by the Chinese remainder
// theorem.
//
// The moduli come in units, which are loaded one at a time. Above the units is a
// binary tree of apnum values, so it spills to disk as it must. Within a unit the
// tree goes on down to leaves of a few dozen words.
package crt

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
)

// A Source supplies the congruences.
type Source interface {
	// Units returns how many units there are, at least one.
	Units() int64
	// Bits returns about how long the product of the moduli in some units is.
	Bits(lo, hi int64) int64
	// Moduli returns a unit's moduli, each below 2^62. All are coprime.
	Moduli(unit int64) []uint64
	// Residues returns the residue for each of them.
	Residues(unit int64) []uint64
}

// A Congruence says that a number is Residue modulo Modulus. Residue is not
// negative, and may exceed Modulus by a factor up to the number of moduli.
type Congruence struct{ Residue, Modulus apnum.Int }

// Release frees both parts.
func (c Congruence) Release() {
	c.Residue.Release()
	c.Modulus.Release()
}

// A span is the moduli under a node: some whole units, or a part of one.
type span struct {
	source   Source
	lo, hi   int64 // units
	loaded   bool
	moduli   []uint64
	residues []uint64 // nil if only the moduli are needed
}

// isUnit reports whether the span is one unit that has yet to be loaded.
func (s span) isUnit() bool { return !s.loaded && s.hi-s.lo == 1 }

func (s span) withModuli() span {
	s.loaded, s.moduli = true, s.source.Moduli(s.lo)
	return s
}

func (s span) withResidues() span {
	s.residues = s.source.Residues(s.lo)
	return s.withModuli()
}

func (s span) isLeaf() bool { return s.loaded && (len(s.moduli) == 0 || s.bits() <= leafBits) }

func (s span) bits() int64 {
	if s.loaded {
		return int64(len(s.moduli)) * int64(bits.Len64(s.moduli[0]|s.moduli[len(s.moduli)-1]))
	}
	return s.source.Bits(s.lo, s.hi)
}

func (s span) halves() [2]span {
	left, right := s, s
	if !s.loaded {
		middle := (s.lo + s.hi) / 2
		left.hi, right.lo = middle, middle
		return [2]span{left, right}
	}
	middle := len(s.moduli) / 2
	left.moduli, right.moduli = s.moduli[:middle], s.moduli[middle:]
	if s.residues != nil {
		left.residues, right.residues = s.residues[:middle], s.residues[middle:]
	}
	return [2]span{left, right}
}

// share returns the part of the whole work that one unit stands for.
func (s span) share() float64 { return 1 / float64(s.source.Units()) }

var childNames = [2]string{"0", "1"}
