// Package modp computes the Bernoulli number B_k modulo a prime p, for even k
// that p − 1 does not divide, in time proportional to p.
//
// Write χ(y) = y^(k−1) mod p. Only k mod p and k mod (p − 1) enter the formulas,
// which is Kummer's congruence. Unless 2^k ≡ 1, Voronoi's congruence gives
//
//	B_k ≡ k/(1 − 2^k) · Σ (−1)^y·χ(y),
//
// where y takes one value of each pair {y, p − y}; both give the same term. The
// pairs form a cyclic group of order n = (p − 1)/2, and the package has these
// ways to cross it:
//
//   - Halving y again and again modulo p yields parities that are the bits of
//     the 2-adic number −y/p, and multiplies χ(y) by r = χ(1/2) each time.
//     buckets.go sums r^j·(−1)^bit in plain Go, as in section 4 of Harvey's "A
//     multimodular algorithm for computing Bernoulli numbers".
//   - lookup.go sums the same bits with tables held in vector registers.
//   - tiles.go also walks by the multipliers 3 and 5, so that one look-up stands
//     for 45 terms. Its set-up pays for primes of more than about 24 bits.
//   - slices.go packs 52 or 64 terms into a word whose value is their sum, and needs no
//     tables. It is the fastest for large primes, where [CanSlice] allows it.
//   - combs.go does the same with less set-up, for primes of about 20 to 23 bits.
//   - thirds.go looks up a third of the terms, where [HasThirds] allows it.
//
// [Solver.Plain] is the paper's Algorithm 1, which uses none of them. It is
// the fallback when 2^k ≡ 1, and the checker of finished results.
//
// squares.go takes the tiles modulo p², which doubles what a prime tells for a
// little over twice its price. That is cheaper than a prime of twice the size.
package modp

//go:generate go run -C asm . -out ../generated_amd64.s -stubs ../generated_amd64.go -pkg modp
//go:generate go run -C asm ./arm64 ../generated_arm64
