package limb

// Montgomery's reduction divides by β^n modulo an odd m of n words, with β = 2^64.
// Adding the right multiple of m clears the lowest word of t without changing
// its residue. After n such steps the upper half is t/β^n, and it is below 2m
// if t was below m·β^n.

// Reduce sets z = t/β^n mod m, for a t of 2n words, which it destroys. The
// inverse is that of m modulo β.
func Reduce(z, t, m []uint64, inverse uint64) {
	n := len(m)
	for i := range n {
		// The carry belongs n words higher, and waits in the word just cleared.
		t[i] = addMul1(t[i:i+n], m, -t[i]*inverse)
	}
	if Add(z, t[n:2*n], t[:n]) != 0 || Cmp(z, m) >= 0 {
		Sub(z, z, m)
	}
}
