// Package num has the calculator's numbers, which are exact where they can be.
//
// A [Real] is a fraction or an [apnum.Ball], and a [Number] is a pair of them. An
// operation on fractions gives a fraction if its result is one. Any other is left
// to the balls, which know how far from the truth they are.
//
// Operations are methods of a [Scope], which owns their results. A failure
// unwinds to [Run]. It is a [*Doubt] if more precision might mend it.
package num
