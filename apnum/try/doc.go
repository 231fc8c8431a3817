// Package try lets a long formula stop at its first error, with no test after
// each step.
//
// [Check] and [Must] abandon the work by a panic, which runs the deferred calls
// on its way up. [Catch], deferred in the function at the top, makes an error of
// it again. Each goroutine needs a Catch of its own, and no Check may be called
// outside one. The library is written this way inside, and catches every failure
// before it returns.
package try
