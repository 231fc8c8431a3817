// Package poly multiplies polynomials by Kronecker substitution.
//
// If every coefficient of f·g fits in w bits, then the integer f(2^w)·g(2^w) holds
// those coefficients side by side. In base 10, (2x + 3)(4x + 1) at x = 100 is
// 203·401 = 81403, which spells 8x² + 14x + 3. So a product of polynomials is one
// product of package nat, with its threads, its disk paths and its checks, between
// two linear passes. Only a product that fits in memory, and whose coefficients have
// under 50 bits, goes straight to a transform modulo one prime.
//
// Results belong to the scope, and failures unwind, as in package nat.
package poly
