package num

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// A Context is what the operations of one pass over an expression share.
type Context struct {
	Engine    *apnum.Engine
	Precision apnum.Precision // of midpoints; at least 64

	// Scale is the most bits, up to MaxScale, that an operand had or that a
	// result was away from 1. It suggests how many bits may cancel.
	Scale int64
}

// MaxScale is the largest [Context.Scale]. Cancellation on a greater one would
// take too long to rule out.
const MaxScale = 1 << 22

// NoteScale raises c.Scale to bits, unless that is too many.
func (c *Context) NoteScale(bits int64) {
	if bits <= MaxScale {
		c.Scale = max(c.Scale, bits)
	}
}

// A Scope owns the numbers made in it.
type Scope struct {
	*Context
	held []resource
}

type resource interface {
	Err() error
	Release()
}

// Run calls work, frees what it made, and returns the failure that stopped it,
// if any. To outlive the call, a number must be cloned.
func Run(c *Context, work func(*Scope)) (err error) {
	defer try.Catch(&err)
	s := &Scope{Context: c}
	defer func() {
		for _, x := range s.held {
			x.Release()
		}
	}()
	work(s)
	return nil
}

// Replace sets *x, which s does not own, to the result of step. It frees the
// old value and the step's temporaries, so that a loop runs in constant space.
func (s *Scope) Replace(x *Number, step func(*Scope) Number) {
	try.Check(Run(s.Context, func(s *Scope) {
		next := step(s).Clone()
		x.Release()
		*x = next
	}))
}

// Own hands x to the scope, and fails if x carries an error.
func Own[T resource](s *Scope, x T) T {
	s.held = append(s.held, x)
	try.Check(x.Err())
	return x
}

// Require abandons the work with apnum.ErrDomain unless ok.
func Require(ok bool, problem string) {
	if !ok {
		try.Check(fmt.Errorf("%w: %s", apnum.ErrDomain, problem))
	}
}
