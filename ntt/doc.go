// Package ntt multiplies long natural numbers by number-theoretic transforms,
// in memory or on disk. Package apnum is built on it, and is what most programs
// should use.
//
// A number is a [storage.Span] of words, lowest first. It is cut into
// coefficients of 64 to 88 bits, which are convolved modulo three or four primes
// just under 2^50 and put together again by the Chinese remainder theorem. If
// Multiply is auto, a product that fits in the caches takes a Fourier transform in
// doubles instead, whose error is proved to round away. Every result is exact.
//
// [Multiplier.Mul] makes a whole product. A [Plan] also makes wrap-around, short
// and middle products, sums of products that share transforms, and products with
// a factor that is transformed only once.
//
// The strategy follows from the length and the memory that is free: in cache,
// six-step in memory, or in stages that use the disk as little as they can. Each
// operand and each result may lie in memory or on disk. An operation takes one
// lease from the store.
package ntt
