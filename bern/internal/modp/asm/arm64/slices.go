package main

import (
	"fmt"

	. "github.com/bigspill/bigspill/ntt/arm64text"
)

const strips, sliceBytes = 4, 64

// The vectors of a pass. Each strip has its sums, its carry, and two slices that take
// turns to be the current one and the one before.
const (
	sums, carries, slices   = 0, 4 * strips, 5 * strips
	differ, tripled, pieces = 7 * strips, 7*strips + 1, 7*strips + 2
)

// pass takes the first two lanes of a strip through several triplings.
func (g *generator) pass() {
	const out, strip, weights, runIn, length = "R0", "R1", "R2", "R3", "R4"
	g.Func("passNEON", fmt.Sprintf("(sums *[%d][2][2][2]uint64, strip *uint64, weights *int32, runIn, length int64)", strips),
		"sums and triples a strip, over runIn pairs of slices and then length pairs with weights.\n"+
			"// The sums are by strip, lane, piece of the weight and half of the word.")
	g.Load("sums", out)
	g.Load("strip", strip)
	g.Load("weights", weights)
	g.Load("runIn", runIn)
	g.Load("length", length)
	g.clear(0, differ)
	g.Loop("runIn", runIn, func() {
		for turn := range 2 {
			g.triple(strip, turn, func(int, int) {})
		}
	})
	g.Loop("weighed", length, func() {
		g.Op("FMOVQ.P", At(16, weights), F(pieces))
		for turn := range 2 {
			g.triple(strip, turn, func(level, x int) {
				for i := range 4 {
					g.multiplyAdd(sums+4*level+i, x, i/2, pieces, 2*turn+i%2)
				}
			})
		}
	})
	g.store(sums, 4*strips, out)
	g.Op("RET")
}

// triple takes one slice through a full adder for each strip, and shows it to visit before each.
func (g *generator) triple(strip string, turn int, visit func(level, x int)) {
	g.Op("FMOVQ", At(0, strip), F(slices+turn))
	for level := range strips {
		x, before, next := slices+2*level+turn, slices+2*level+1-turn, slices+2*level+2+turn
		if level == strips-1 {
			next = tripled
		}
		g.bytes("VEOR", before, x, differ)
		g.bytes("VEOR", carries+level, differ, next)
		g.bytes("VBIF", differ, x, carries+level) // where the two agree, they are the carry
		visit(level, x)
	}
	g.Op("FMOVQ.P", F(tripled), At(sliceBytes, strip))
}
