package ssa

// The time of a scheme is a staircase in N, because m is rounded up to suit the
// roots of unity. The staircases of different K cross many times, so no single
// threshold separates them. For pointwise products the best K of each interval of
// sizes was measured. Above them, a model of the running time finds the interval
// that a size lies in, and the best ratio of the Fermat part to the Mersenne part.
// "go test -run Calibrate -calibrate" measures both again.

import (
	"math"
	"math/bits"
)

// An interval says that rings of at least so many words use 2^log pieces.
type interval struct {
	from int
	log  uint
}

var measuredIntervals = []interval{
	{368, 4}, {560, 5}, {1280, 6}, {3072, 7}, {6144, 8}, {20480, 9}, {49152, 10}, {131072, 11}, {393216, 12},
}

// pointwiseLog returns log K for products modulo β^ring + 1, or 0 if a plain
// product and a subtraction are faster.
func (m *Multiplier) pointwiseLog(ring int) (log uint) {
	intervals := measuredIntervals
	if m.intervals != nil {
		intervals = m.intervals
	}
	for _, i := range intervals {
		if ring < i.from {
			break
		}
		log = i.log
	}
	return log
}

// candidateLogs returns the range of log K that is worth trying for N words.
func candidateLogs(words int64) (least, most uint) {
	// Residues should have tens of words, and past K = 16√N the roots force padding.
	length := bits.Len64(uint64(words))
	most = uint(min(max(min(length-5, length/2+4), minLog), maxLog))
	return max(most-2, minLog), most
}

// Times in the model, in units of one word product.
const (
	butterflyTime = 110.0
	butterflyWord = 1.7
	pieceTime     = 60.0
	pieceWord     = 0.8
	diskWord      = 6.0
)

// time estimates one product by s.
func (m *Multiplier) time(s scheme, square bool) float64 {
	passes, words := 3.0, float64(s.ring)
	var pointwise float64
	if inner, ok := m.pointwiseScheme(s.ring); ok {
		pointwise = m.time(inner, square)
	} else if pointwise = plainTime(words); square {
		pointwise *= 2.0 / 3
	}
	if square {
		passes = 2
	}
	perPass := float64(s.log)/2*(butterflyTime+butterflyWord*words) + pieceTime + pieceWord*words
	return float64(s.count()) * (passes*perPass + pointwise)
}

// plainTime estimates a product below the transforms: n², and later n^(13/8).
func plainTime(n float64) float64 {
	root := math.Sqrt(n)
	return min(n*n, 3.9*n*root*math.Sqrt(math.Sqrt(root))) + n + pieceTime
}
