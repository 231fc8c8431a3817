// Package apnum is exact and correctly rounded arithmetic on numbers that may
// be larger than memory: [Int], [Rat], [Float] and [Complex].
//
// An [Engine] owns a memory budget, scratch files and threads. Its numbers live
// in memory while they fit and on disk when they do not, and every operation
// works on both.
//
// # Values
//
// Numbers are immutable, cheap to copy and safe to share between goroutines.
// Copies share one mantissa. The zero value of each type is 0, and joins the
// engine of any other operand. Numbers of two engines do not mix.
// [Engine.WithContext] gives a view whose numbers do, for one request of many.
// For hot loops there are [Accumulator] and [Modulus].
//
// # Errors
//
// An operation that fails returns a number that carries the error, and so does
// every operation on that number. Whatever ends the chain reports it, be it a
// comparison, a conversion, text or a file:
//
//	y := x.Mul(x).Quo(d).Add(one)
//	if err := y.Save("y.spill"); errors.Is(err, apnum.ErrDivisionByZero) { … }
//
// The package prints nothing, and neither panics nor exits.
//
// # Memory
//
// Unreachable numbers are reclaimed, with a collection forced before the engine
// reports that room is short. Release frees a number at once, which keeps more
// of a large computation in memory. Each result has a lifetime of its own:
// releasing an operand never affects it. Use after release is an error, and so
// is use after [Engine.Close].
//
// The budget covers mantissas and workspace. What a method returns as a Go
// value, such as a string or a big.Int, is the caller's; the methods that take
// an io.Reader or an io.Writer stream instead.
package apnum
