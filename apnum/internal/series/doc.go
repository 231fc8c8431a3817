// Package series sums hypergeometric series by binary splitting.
//
// A stretch of terms is three numbers: P/Q is the product of its ratios, and T/Q
// its sum. Two neighbours join as
//
//	P = P₁·P₂    Q = Q₁·Q₂    T = T₁·Q₂ + Xⁿ·P₁·T₂
//
// where the first has n terms. One tree of such joins would end in numbers many
// times as long as the result. So the terms are cut into blocks, each with
// numbers about as long as the precision that is left at its first term. A block
// is a tree, and the blocks are put together from the last by Horner's rule:
//
//	S = (T + Xⁿ·P·S′) / Q
//
// where S′ is the sum of the later ones. Only one block and one sum are alive at a
// time, and no number is much longer than the result.
//
// All numbers are balls. The floating-point estimates that cut the blocks and
// choose the precisions can therefore cost time or width, but never a digit.
package series
