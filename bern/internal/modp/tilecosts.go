package modp

import "math"

// tileCost estimates the time to sum over the boxes, in look-ups.
func tileCost(b basis, _ float64) (total float64) {
	const idleRows = tileLanes / 2                // lanes left over by one box
	var digits, threes, fives [dimensions]float64 // tiles along each leg of each vector
	for i, v := range b {
		if v[0] != 0 {
			digits[i] = float64(max(v[0], -v[0])/digitBits + rowSetUp)
		}
		threes[i] = float64((max(v[1], -v[1]) + tileSide - 1) / tileSide)
		fives[i] = float64((max(v[2], -v[2]) + tileSide - 1) / tileSide)
	}
	for i := range permutations {
		order := &permutations[i]
		if rows := threes[order[1]] * fives[order[2]]; rows > 0 {
			total += digits[order[0]] * (rows + idleRows)
		}
	}
	return total
}

// cheapestForTiles returns a basis whose boxes are quick to sum over, for a subgroup
// of order n. Different norms lead to unrelated bases, so a long sum tries a few.
func cheapestForTiles(b basis, n uint64) basis {
	best, least := b, math.Inf(1)
	stretch := math.Pow(float64(n), 0.25)
	for tries := min(1+n>>26, 3); tries > 0; tries-- {
		b.reduce([dimensions]float64{1 / stretch, 1, 1})
		if candidate, cost := b.descend(tileCost); cost < least {
			best, least = candidate, cost
		}
		stretch /= 3
	}
	return best
}
