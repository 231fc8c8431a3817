// Package door lets the packages beside apnum work on the insides of its numbers,
// without apnum exporting those. An engine keeps its [Door] in its context.
//
// This package cannot name the types of apnum, which imports it, so they pass as any.
package door

import (
	"context"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// A Door runs an operation on an *apnum.Engine, and returns the failure that ended it.
type Door func(engine any, operation func(*nat.Scope, Call)) error

// A Call is an operation in progress. Operands are safe from release until it ends,
// and results outlive it.
type Call interface {
	InBall(x any) ball.Point // of any number but a Rat
	InRat(x any) (num nat.Signed, den nat.Nat)
	OutBall(z ball.Point) any
	Pi(a ball.Arith) ball.Ball
	OutRat(num nat.Signed, den nat.Nat) any // in lowest terms
	Memo() *Memo
}

type key struct{}

// With returns a context that has d.
func With(ctx context.Context, d Door) context.Context { return context.WithValue(ctx, key{}, d) }

// Of returns the door in the context of an engine.
func Of(ctx context.Context) Door { return ctx.Value(key{}).(Door) }
