// Package ball is real arithmetic that knows its own error.
//
// A [Dyadic] is an exact binary number. A [Ball] is a dyadic midpoint with a
// radius, and every operation of an [Arith] returns a ball that holds the true
// result for all points of its operands. A formula written on balls therefore
// needs no error analysis but that of its method, such as the tail of a series.
// [Arith.Settle] repeats a formula at rising precision until the ball is narrow
// enough to round: a poor choice of guard bits costs time, and never a digit.
//
// Ownership and failure are those of package nat.
package ball
