// Package analytic has the elementary functions on complex balls of any width.
//
// Package elementary gives a real function at the midpoint of a ball, and real.go
// adds a bound on how far it moves within the ball. The complex functions are
// formulas in those. They are chosen so that nothing cancels, and so each part of
// a result is good to nearly Prec bits of its own, however small it is beside the
// other. A part that symmetry makes zero comes out as exactly zero.
//
// Branch cuts are those of C99, and an exact zero counts as +0. A result is unknown
// if the ball may hold a pole or lie across a cut. Arguments are not unknown, and
// precisions are at least 64. What a function makes on its way stays in the
// caller's scope.
package analytic
