// Package special has the special functions of real and complex numbers: gamma,
// zeta, Lambert's W, the hypergeometric functions and those that follow from them.
// Conventions, the order of arguments and branch cuts are those of mpmath.
//
// A function takes and returns a [Value], which stands for a true mathematical
// value. Nothing is computed until one is asked for its digits, its ball or its
// exact form. So functions nest without rounding, and a fraction such as 1/3 is
// taken at its word.
//
//	special.Gamma(special.Fraction(eng, 1, 3)).Float(apnum.Digits(50))
//
// A pole is [apnum.ErrDomain]. Work that is estimated to take more than a day on
// one thread is [apnum.ErrTooLarge]. All work keeps to the engine's memory budget,
// and stops with its context.
package special
