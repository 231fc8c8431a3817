package fft

// The bound. Each coefficient of a computed sum of products is off by less than
//
//	E·u·Σ ‖x‖·‖y‖,  with  E = 3·S + 3.42 + 2.83·s + t.
//
// Here u = 2^−53, ‖x‖ is the Euclidean norm of a factor's digits, s is the size of a
// leaf, t is the number of terms, and S is what the steps of one transform lose. The
// argument is that of Percival, "Rapid multiplication modulo the sum and difference of
// highly composite numbers", with leaves in place of points.
//
// One operation. A sum is off by at most u of its size. A complex product a·b has four
// real products, whose errors make a vector of length at most √2·u·|a·b|, and then a sum.
// So it is off by at most 2.42·u of its size, with fused operations or without. A twiddle
// is off by at most u (see twiddles.go), so a product with one loses 3.42·u.
//
// One step. A radix-4 step has one such product and two sums on any path, and a radix-2
// step has one of each. So they lose 5.42·u and 4.42·u. With L levels between the root
// and the leaves, S = 2.71·L + 1.71. A real step is only a sum, so it loses less.
//
// Forwards. Each layer of a step is a multiple of a unitary map, so an error keeps its
// relative norm through all later ones. If there are K leaves, the leaves X of x
// therefore have the norm √K·‖x‖, and their errors a norm of at most S·u times that.
//
// The leaves. A coefficient of a leaf's product is a sum of s products, so by Cauchy and
// Schwarz it is at most ‖X‖·‖Y‖, in the norms of that leaf. Making it loses 3.42·u of that
// for the twiddle, √2·2s·u for a chain of 2s roundings in each part, and t·u for adding
// the terms. By Cauchy and Schwarz again, the sum of ‖X‖·‖Y‖ over all the leaves is at most
// K·‖x‖·‖y‖. The errors of X and of Y each move that sum by at most S·u of it.
//
// Backwards. A coefficient of the result is 1/K times a sum of one coefficient of each
// leaf, times a number of size 1. Each of those takes one path through the steps, and
// so loses at most S·u of its size. That is the third S.
//
// The last two nodes keep their conjugates, so they have twice the leaves, of half the
// weight. Products of errors, and the rounding of the norms, are under 2^−30 of the bound.

import "math"

// tolerance returns how great Σ ‖x‖·‖y‖ may be in a sum of so many terms. It is below 2^47.
func (s Shape) tolerance(terms int) float64 {
	steps := 2.71*float64(s.log) + 1.71
	return 0.499 * 0x1p53 / (3*steps + 3.42 + 2.83*float64(s.leaf.size) + float64(terms))
}

// Proves reports whether a sum comes out right, given its number of terms and the
// sum of the products of their factors' norms.
func (s Shape) Proves(terms int, norms float64) bool { return norms <= s.tolerance(terms) }

// suits reports whether random factors pass the bound, if the shorter has so many words.
// Their digits have a mean square of 4^bits/12.
func (s Shape) suits(overlap int64) bool {
	const margin = 1.06
	return s.Proves(1, margin*math.Sqrt(float64(s.digits())*s.digitsIn(overlap))*s.radixSquared()/12) && s.Holds(overlap)
}

// Holds reports whether a sum can be made in parts, if its shorter factors have so many
// words between them: whether all its coefficients are below 2^50. See parts.go.
func (s Shape) Holds(overlap int64) bool { return s.digitsIn(overlap)*s.radixSquared()/4 < 0x1p50 }

// digitsIn allows for each term's factor to end in two digits more than it fills.
func (s Shape) digitsIn(words int64) float64 { return 64*float64(words)/float64(s.bits) + 2*MaxTerms }

func (s Shape) radixSquared() float64 { return float64(int64(1) << (2 * s.bits)) }
