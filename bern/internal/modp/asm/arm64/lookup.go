package main

import (
	"fmt"

	. "github.com/bigspill/bigspill/ntt/arm64text"
)

// lookUp walks one block in four lanes. The words of −y/p come from multiplying y by
// those of −1/p. Four results of six bits are added as bytes before they are widened.
func (g *generator) lookUp(planes int) {
	const state, out, tables, digits, pairs = "R0", "R1", "R2", "R3", "R4"
	const y, twoDigits, mask, products, nibbles, found, sums = 0, 1, 2, 3, 5, 9, 16
	g.Func(fmt.Sprintf("walk%dPlanesNEON", planes), "(y *[4]uint32, sums *[4][16]uint16, tables *byte, digits *uint32, pairs uint64)",
		"sums each plane at each byte over pairs of words. It replaces y by the last words.")
	g.Load("y", state)
	g.Load("sums", out)
	g.Load("tables", tables)
	g.Load("digits", digits)
	g.Load("pairs", pairs)
	g.Op("FMOVQ", At(0, state), F(y))
	g.Op("VMOVI", "$15", V(mask, "B16"))
	g.clear(products, 2)
	g.clear(sums, 2*planes)
	gather := func(words int) { g.Op("VUZP1", V(products+1, "S4"), V(products, "S4"), V(words, "S4")) }
	g.Loop("pair", pairs, func() {
		g.Op("FMOVD.P", At(8, digits), F(twoDigits))
		for word := range 2 {
			for half := range 2 {
				g.Op("VUSHR", "$32", V(products+half, "D2"), V(products+half, "D2"))
				g.multiplyAdd(products+half, y, half, twoDigits, word)
			}
			low, high := nibbles+2*word, nibbles+2*word+1
			gather(low)
			g.Op("VUSHR", "$4", V(low, "B16"), V(high, "B16"))
			g.bytes("VAND", mask, low, low)
		}
		for plane := range planes {
			for word := range 2 {
				g.Op("FLDPQ", At(32*(word*planes+plane), tables), Pair(F(found+2*word), F(found+2*word+1)))
			}
			for i := range 4 {
				g.Op("VTBL", V(nibbles+i, "B16"), "["+V(found+i, "B16")+"]", V(found+i, "B16"))
			}
			g.bytes("VADD", found+1, found, found)
			g.bytes("VADD", found+3, found+2, found+2)
			g.bytes("VADD", found+2, found, found)
			g.Op("VUADDW", V(found, "B8"), V(sums+2*plane, "H8"), V(sums+2*plane, "H8"))
			g.Op("VUADDW2", V(found, "B16"), V(sums+2*plane+1, "H8"), V(sums+2*plane+1, "H8"))
		}
		g.Op("ADD", fmt.Sprint("$", 64*planes), tables)
	})
	gather(y)
	g.Op("FMOVQ", F(y), At(0, state))
	g.store(sums, 2*planes, out)
	g.Op("RET")
}
