// Package ball is arithmetic that is exact where it can be, and otherwise knows
// how far from the truth it is.
//
// A [Real] is a fraction, or a ball: a midpoint and a radius, with the true
// value no further than the one from the other. A [Number] is a pair of them.
// Every operation returns an enclosure of its result for all the values that
// its operands enclose. It applies apnum's function to the midpoint, and adds
// to the radius that function's own error and a bound on its slope.
//
// A part that is exactly zero stays so wherever symmetry proves it, which is
// how real numbers remain real and stay on the upper side of a branch cut.
//
// Operations are methods of a [Scope], which owns their results. A failure
// unwinds to [Run]. It is a [*Doubt] if more precision might mend it.
package ball
