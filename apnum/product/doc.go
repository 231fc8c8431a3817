// Package product computes long products exactly: factorials, binomials and
// their relatives, and the product of any rational function over a range.
//
// It implements Kislenkov, Mitrofanov and Zima, "How fast can we compute
// products?" (ISSAC 1999). A polynomial is tabulated by a [Chain] of recurrences,
// with additions alone. Unrolled v times, the chain yields the product of v
// factors at each step, and the divisor that all those values share comes out as
// one power. A balanced tree multiplies the rest, on all threads.
//
// The factorial family is faster still from its prime factorisation, which is
// the default; [Using] selects the paper's methods.
//
// Results and intermediate products move to disk as the engine's budget demands.
// A result that could not be stored is refused before the work starts, with
// [apnum.ErrNoSpace] or [apnum.ErrTooLarge].
package product
