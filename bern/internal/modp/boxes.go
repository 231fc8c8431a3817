package modp

// Covering the group with boxes of exponents.
//
// The exponent vectors (a, b, c) with 2^a·3^b·5^c = ±1 form a lattice, and the
// subgroup that 2, 3 and 5 generate is Z³ modulo that lattice. Take a basis v₁,
// v₂, v₃, and write x = (2, 3, 5) in the group ring. Walking along each vector
// one axis after another gives
//
//	0 = x^vᵢ − 1 = Σⱼ Mᵢⱼ·(xⱼ − 1),
//
// where Mᵢⱼ is the sum of the points on the j-th leg. By Cramer's rule det M is
// unchanged by multiplication with any xⱼ, so it counts every element of the
// subgroup equally often; the total count is det v, so each is counted once, up
// to one sign. The six terms of det M are boxes, some of them negative.
//
// Their volumes add up to the permanent of |v|. That exceeds the determinant by
// about one percent in a well-chosen basis, and the choice affects nothing but speed.
//
// Bit slices do the same with other multipliers.

import (
	"math"

	"github.com/bigspill/bigspill/ntt/modword"
)

const dimensions = 3

var multipliers = [dimensions]uint64{2, 3, 5}

type (
	vector [dimensions]int64
	basis  [dimensions]vector
)

// A box is the exponents from corner up to corner + size, counted with a sign.
type box struct {
	corner, size vector
	negative     bool
}

// permutations lists the even ones first.
var permutations = [6][dimensions]int{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {1, 0, 2}, {2, 1, 0}}

// relations returns a triangular basis of the lattice with a positive
// determinant, and the index of the subgroup, given the logarithms modulo n.
func relations(logs [dimensions]uint64, n uint64) (basis, uint64) {
	var b basis
	index := [dimensions + 1]uint64{n} // of the subgroup of the first i multipliers
	for i, log := range logs {
		index[i+1] = GCD(index[i], log)
		b[i][i] = int64(index[i] / index[i+1])
		rest := modword.Mul(uint64(b[i][i]), log, n)
		for j := i - 1; j >= 0; j-- {
			// Cancel rest, a multiple of index[j+1], modulo index[j].
			g, m := index[j+1], index[j]/index[j+1]
			e := modword.Mul((n-rest)/g, modword.Inverse(logs[j]/g, m), m)
			b[i][j] = int64(e)
			rest = (rest + modword.Mul(e, logs[j], n)) % n
		}
	}
	return b, index[dimensions]
}

// boxes returns the terms of det M. Row operations have kept det v positive.
func (b *basis) boxes() (list [len(permutations)]box) {
	for n, axes := range permutations {
		x := &list[n]
		x.negative = n >= len(permutations)/2
		for i, axis := range axes {
			for j := range axis {
				x.corner[j] += b[i][j]
			}
			leg := b[i][axis]
			x.corner[axis] += min(leg, 0)
			x.size[axis] = max(leg, -leg)
			x.negative = x.negative != (leg < 0)
		}
	}
	return list
}

func (v vector) plus(times int64, u vector) vector {
	return vector{v[0] + times*u[0], v[1] + times*u[1], v[2] + times*u[2]}
}

// reduce shortens the vectors against each other, in the norm that multiplies
// each exponent by a scale. It leaves boxes whose sides are inverse to the scales.
func (b *basis) reduce(scales [dimensions]float64) {
	s0, s1, s2 := scales[0]*scales[0], scales[1]*scales[1], scales[2]*scales[2]
	dot := func(u, v vector) float64 {
		return float64(u[0])*float64(v[0])*s0 + float64(u[1])*float64(v[1])*s1 + float64(u[2])*float64(v[2])*s2
	}
	for changed := true; changed; {
		changed = false
		for _, order := range permutations {
			u, v := &b[order[0]], b[order[1]]
			if shorter := u.plus(-int64(math.Round(dot(*u, v)/dot(v, v))), v); dot(shorter, shorter) < dot(*u, *u) {
				*u, changed = shorter, true
			}
		}
	}
}

// descend adds vectors to one another while that lowers a cost. Of a cost
// above the limit, any lower bound that is above the limit will do.
func (b basis) descend(costOf func(b basis, limit float64) float64) (_ basis, least float64) {
	least = costOf(b, math.Inf(1))
	for changed := true; changed; {
		changed = false
		for _, order := range permutations {
			for _, sign := range [...]int64{-1, 1} {
				u := &b[order[0]]
				before := *u
				*u = u.plus(sign, b[order[1]])
				if cost := costOf(b, least); cost < least {
					least, changed = cost, true
				} else {
					*u = before
				}
			}
		}
	}
	return b, least
}
