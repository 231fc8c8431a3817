// Package kernel holds the inner loops of the number-theoretic transform, once
// for each instruction set.
//
// A node is a polynomial modulo x^n − c. A radix-2 step splits it into the
// nodes with constants w and −w, where w² = c. A radix-4 step splits it into
// those with w, −w, iw and −iw, where w⁴ = c. The inverse steps take the
// inverse twiddles and leave a factor of 2 or 4. The last radix-4 step makes
// leaves, which are multiplied by the schoolbook method.
//
// A residue is one word whose meaning is private to its Set: an integer or a
// floating-point number, not fully reduced. A constant is a word made by Encode
// or Scale. There are two ranges of residues. The forward steps make
// wide ones, which the forward steps and Multiply accept. Pack, Multiply, Add,
// Sub and the inverse steps make narrow ones, which every routine accepts.
package kernel

import "github.com/bigspill/bigspill/config"

//go:generate go run -C asm . -out ../kernel_amd64.s -stubs ../kernel_amd64.go -pkg kernel
//go:generate go run -C asm . -neon -out ../kernel_arm64.s -stubs ../kernel_arm64.go -pkg kernel

// Granule is the number of coefficients that Scale and the routines of a Format
// take at once. So many coefficients fill a whole number of words.
const Granule = 8

// A Group of residues compresses to GroupWords words, at 50 bits each.
const Group, GroupWords = 256, 200

// Set is the routines for one instruction set. They take no empty
// slices and do not check lengths.
type Set struct {
	// Lanes is the number of residues in a vector. Every width is a multiple
	// of it, and the routines of a Leaf take so many nodes at once.
	Lanes int
	// Radix is log2 of the Montgomery radix R, or 0 if there is none. Pack and
	// Multiply each divide their results by R.
	Radix uint

	// Pace is the seconds that a typical processor takes for each residue and each
	// instruction that the AVX2 routines spend on a vector.
	Pace float64

	// Encode makes a constant of 0 < c < P.
	Encode func(m *Modulus, c uint64) uint64
	// Scale sets the constants z to the constants or narrow residues x times the constant c.
	Scale func(m *Modulus, z, x []uint64, c uint64)
	// Decode fills z with the integers below P that residues from Scale stand for.
	Decode func(m *Modulus, z, x []uint64)

	// Forward2 and Inverse2 pair x[j] with x[stride+j], for j < width.
	Forward2, Inverse2 func(m *Modulus, x []uint64, stride, width int, w uint64)
	// Forward4 and Inverse4 treat one node for each multiple b of 4·stride
	// below len(x). They combine the four x[b+k·stride+j], for j < width.
	Forward4, Inverse4 func(m *Modulus, x []uint64, stride, width int, twiddles []uint64)
	// ForwardStrip and InverseStrip do the same for one node, and meanwhile fetch
	// the first width words of soon and later into the cache.
	ForwardStrip, InverseStrip func(m *Modulus, x []uint64, stride, width int, twiddles, soon, later []uint64)
	// Spread4 is Forward4 for one node with w = 1, whose lower half is narrow and
	// whose upper half is taken to be zero.
	Spread4 func(m *Modulus, x []uint64, stride, width int)

	// Add and Sub set z to z ± x.
	Add, Sub func(m *Modulus, z, x []uint64)

	// Compress stores each Group of the wide residues x in GroupWords words of z.
	// Expand fills z with narrow residues from such words. They must not overlap.
	Compress, Expand func(m *Modulus, z, x []uint64)

	Leaves  []Leaf
	Formats []Format // cheapest first
}

// Leaf is the routines for the bottom nodes, of 4·Size coefficients each. In
// between Forward and Inverse, groups of Lanes nodes lie in a private order.
type Leaf struct {
	Size             int
	Forward, Inverse func(m *Modulus, x, twiddles []uint64)
	// Multiply takes the forward twiddles. z may be x or y.
	Multiply func(m *Modulus, z, x, y, twiddles []uint64)
}

// Format is a way to cut numbers into coefficients.
type Format struct {
	Primes int
	Bytes  int // in a coefficient

	// Pack fills z with the residues of the first coefficients of src.
	Pack func(m *Modulus, z, src []uint64)
	// Digits replaces the first n residues by mixed-radix digits.
	Digits func(g *MixedRadix, r *Residues, n int)
	// Carry evaluates the first n coefficients from their digits, adds them up
	// on top of carry, and moves the low n·Bytes bytes of the sum to z.
	Carry func(g *MixedRadix, z []uint64, digits *Residues, n int, carry *[2]uint64)
}

// For returns the routines of a kernel that this processor supports.
func For(k config.Kernel) *Set {
	if set := vectorSet(k); set != nil {
		return set
	}
	return genericSet()
}
