// Package bern computes Bernoulli numbers exactly, within an engine's memory
// budget. They are defined by x/(e^x − 1) = Σ B_k·x^k/k!, so B_1 is −1/2.
//
// [Number] takes B_k modulo many primes, by the multimodular method of David
// Harvey, and gets the remaining bits from the Euler product for ζ(k). Every
// result is checked against the size that B_k must have and against residues
// from a separate routine before it is returned.
//
// [Range] is faster for consecutive indices. [Mod], [Denominator] and [Leading]
// give facts about B_k without computing it, [Plan] says what computing it would
// take, and [Verify] checks a value from any source.
package bern
