// Package ssa multiplies modulo β^N + 1 and β^N - 1, where β = 2^64, by the
// method of Schönhage and Strassen, arranged as in Gaudry, Kruppa and
// Zimmermann, "A GMP-based implementation of Schönhage-Strassen's large integer
// multiplication algorithm" (ISSAC 2007). It shares no code with the
// number-theoretic transforms, so each is a check on the other.
//
// A factor is cut into K pieces of M words, N = K·M, and read as a polynomial in
// X = β^M. The product modulo X^K ± 1 is found by a Fourier transform over the
// integers modulo 2^n + 1, n = 64m, where every root of unity is a shift, or a
// shift times √2. The K products in that ring are made the same way when they
// are long enough.
//
// # The bound
//
// A factor longer than N words is folded as it is cut, at most maxTurns times, so
// a piece is below maxTurns·β^M in magnitude. The inverse transform is not
// scaled: it yields K times each coefficient, which is below
// (K·maxTurns)²·β^(2M) ≤ 2^62·β^(2M) in magnitude. With m ≥ 2M + 1 that is at
// most a quarter of 2^n, so the residue determines the coefficient and its sign.
package ssa
