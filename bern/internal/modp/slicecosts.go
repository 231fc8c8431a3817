package modp

import (
	"math"
	"math/bits"
)

// sliceCosts estimates the time to sum over boxes by bit slices. The unit is one
// slice of every lane.
type sliceCosts struct {
	kernel *sliceKernel
	guard  int64 // bits in p
	cosets int64
}

func newSliceCosts(kernel *sliceKernel, p, cosets uint64) sliceCosts {
	return sliceCosts{kernel, int64(bits.Len64(p)), int64(cosets)}
}

// runIn returns how many slices must come before those that count.
func (c sliceCosts) runIn(steps int64) int64 { return c.guard + steps*8/5 }

// cut returns how many powers of 3 a lane should take of a box, and the cost of the box.
func (c sliceCosts) cut(size vector) (steps int64, least float64) {
	const seed, idle, perStrip, perBatch = 4.2, 0.4, 12, 700
	lengths, lanes := ceilDiv(size[0], longestSide), c.cosets*ceilDiv(size[2], c.kernel.height)
	fewest := ceilDiv(size[1], mostSteps)
	least = math.Inf(1)
	for pieces := fewest; ; pieces *= 2 {
		each := c.kernel.whole(int64(float64(size[1]-1)/float64(pieces)) + 1)
		strips, runIn := float64(each), float64(c.runIn(each))
		batch := float64(size[0])*(seed+strips) + float64(lengths)*(perBatch+runIn*(seed+idle*strips)+perStrip*strips)
		if cost := batch * float64(ceilDiv(lanes*pieces, c.kernel.lanes)); cost < least {
			steps, least = each, cost
		}
		if lanes*pieces%c.kernel.lanes == 0 {
			return steps, least
		}
	}
}

// ofBasis returns the cost of all boxes, or gives up when that passes the limit.
func (c sliceCosts) ofBasis(b basis, limit float64) (total float64) {
	const leastWaste = 1.2
	leastPerTerm := leastWaste / float64(c.kernel.height*c.kernel.lanes)
	var sizes [len(permutations)]vector
	var floors [len(permutations)]float64
	for n, axes := range &permutations {
		size := &sizes[n]
		for i, axis := range axes {
			size[axis] = max(b[i][axis], -b[i][axis])
		}
		floors[n] = float64(size[0]) * float64(size[1]) * float64(size[2]*c.cosets) * leastPerTerm
		total += floors[n]
	}
	for n, size := range &sizes {
		if floors[n] > 0 && total < limit {
			_, cost := c.cut(size)
			total += cost - floors[n]
		}
	}
	return total
}

// cheapest returns a basis whose boxes are quick to sum over, and their cost.
func (c sliceCosts) cheapest(b basis) (basis, float64) {
	b.reduce([dimensions]float64{1, 10, 1.5})
	return b.descend(c.ofBasis)
}
