package nat

// Every product that touches the disk is checked modulo a word-sized prime.
// Damage escapes only if it changes the result by a multiple of that prime.
// A divisor of B^N − 1 would not do for a wrap-around product: it sees only one
// node of the transform.

// checkPrime has B of an order above 2^47, so misplaced blocks show too.
const checkPrime = 1<<62 - 57

// mayTouchDisk reports whether a product of so many limbs may be transformed on
// disk, or has one of the given numbers there.
func (m *Machine) mayTouchDisk(limbs int64, numbers ...Nat) bool {
	for _, x := range numbers {
		if !x.span.InMemory() {
			return true
		}
	}
	return limbs > m.cfg.Maxblocksize/workspacePerLimb
}

// productMod returns x·y modulo checkPrime.
func (s *Scope) productMod(x, y Nat) uint64 {
	r := s.ModWord(x, checkPrime)
	if x.span.Same(y.span) {
		return mulMod(r, r, checkPrime)
	}
	return mulMod(r, s.ModWord(y, checkPrime), checkPrime)
}

// signedMod returns the residue of ±r modulo checkPrime.
func signedMod(r uint64, neg bool) uint64 {
	if neg && r != 0 {
		return checkPrime - r
	}
	return r
}

func (s *Scope) checkProduct(z, x, y Nat) {
	assert(s.ModWord(z, checkPrime) == s.productMod(x, y), "a product is wrong modulo a prime")
}

func (s *Scope) checkResidual(r Signed, a Nat, shift int64, x, y Nat) {
	shifted := mulMod(s.ModWord(a, checkPrime), powMod(1<<64%checkPrime, uint64(shift), checkPrime), checkPrime)
	sum := signedMod(s.ModWord(r.Abs, checkPrime), r.Neg) + s.productMod(x, y)
	assert(sum%checkPrime == shifted, "a residual is wrong modulo a prime")
}

// checkSums reads each factor once, however many terms it is in.
func (s *Scope) checkSums(results []Signed, sums [][]Term) {
	factors := factorsOf(sums)
	residues := make([]uint64, len(factors))
	for i, x := range factors {
		residues[i] = s.ModWord(x, checkPrime)
	}
	for i, terms := range sums {
		var sum uint64
		for _, t := range terms {
			product := mulMod(residues[indexOf(factors, t.X)], residues[indexOf(factors, t.Y)], checkPrime)
			sum = (sum + signedMod(product, t.Neg)) % checkPrime
		}
		assert(sum == signedMod(s.ModWord(results[i].Abs, checkPrime), results[i].Neg), "a sum of products is wrong modulo a prime")
	}
}
