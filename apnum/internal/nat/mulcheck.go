package nat

// Every product that touches the disk is checked modulo a word-sized prime. Damage
// escapes only if it changes the result by a multiple of that prime. Package ntt
// checks its own products, and this file the others.

import "github.com/bigspill/bigspill/ntt/modword"

// checkPrime has B of an order above 2^47, so misplaced blocks show too.
const checkPrime = 1<<62 - 57

// checkProduct reads all three numbers again.
func (s *Scope) checkProduct(z, x, y Nat) {
	assertProduct(s.ModWord(z, checkPrime), s.ModWord(x, checkPrime), s.ModWord(y, checkPrime))
}

func assertProduct(z, x, y uint64) {
	assert(z == modword.Mul(x, y, checkPrime), "a product is wrong modulo a prime")
}
