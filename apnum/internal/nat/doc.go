// Package nat is arithmetic on natural numbers whose limbs are in memory or on
// disk. Every algorithm is written once, on [storage.Span]. In comments, B is 2^64.
//
// # Ownership
//
// A [Nat] is an immutable view of limbs. Operations are methods of a [Scope],
// which owns their results until it closes:
//
//	func (s *Scope) cube(x Nat) Nat {
//		s = s.Open()
//		defer s.Close()
//		return s.Keep(s.Mul(s.Sqr(x), x)) // the square is freed, the cube moves up
//	}
//
// Each result holds a reference of its own, even when it shares limbs with an
// operand. [Scope.Drop] and [Scope.Set] free one early. Views such as
// [Nat.High] hold none, and are valid as long as what they view.
//
// # Failure
//
// Any operation can fail, as disks fill and users cancel. A failure unwinds by
// panic, closing scopes on its way, to [Machine.Run], which returns it as an
// error. Formulas therefore read as they do on paper.
package nat
