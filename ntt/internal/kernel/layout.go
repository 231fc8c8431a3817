package kernel

// The generator in asm reads this file too, so it imports nothing.

// MaxPrimes is the most primes that a convolution uses.
const MaxPrimes = 4

// Pitch is the distance in words between the three planes of a twiddle table.
// If t holds the twiddles of consecutive nodes, then those of the jth are
// w = t[j], w² = t[Pitch+j] and w³ = t[2·Pitch+j].
const Pitch = 1384

// Modulus is a prime just under 2^50 with the constants that the kernels need.
type Modulus struct {
	P          uint64
	Inverse    uint64  // P^-1 mod 2^64
	I          uint64  // the constant √−1
	Float      float64 // P
	Reciprocal float64 // 1/P
}

// MixedRadix describes Garner's step from the residues r_i of a number to its
// digits. Digit i is
//
//	v_i = Factors[i][i]·r_i + Σ_{j<i} Factors[i][j]·v_j  (mod p_i)
//
// and what is stored is v_i + Offsets[i]. The top digit is the representative
// nearest to zero. A lower one may be any representative in (−2·p_i, 2·p_i).
type MixedRadix struct {
	Moduli  [MaxPrimes]Modulus
	Factors [MaxPrimes][MaxPrimes]uint64 // constants
	Offsets [MaxPrimes]uint64            // (p−1)/2 at the top, and in [2p, 3p) below
}

// Residues holds the same coefficients modulo each prime.
type Residues [MaxPrimes][]uint64
