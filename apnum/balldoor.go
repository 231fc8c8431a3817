package apnum

import (
	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/door"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// memoShare is the part of Ramsize that remembered constants may take.
const memoShare = 128

// enter is the [door.Door] of every engine.
func enter(engine any, operation func(*nat.Scope, door.Call)) error {
	return engine.(*Engine).run(func(c call) { operation(c.Scope, guest{c}) })
}

// A guest is a call from a package beside this one.
type guest struct{ c call }

func (g guest) OutBall(z ball.Point) any  { return g.c.outBall(z) }
func (g guest) Pi(a ball.Arith) ball.Ball { return g.c.eng.pi.approx(a) }
func (g guest) Memo() *door.Memo          { return g.c.eng.memo }

func (g guest) InBall(x any) ball.Point {
	switch x := x.(type) {
	case Int:
		return ball.Dyadic{Signed: g.c.in(x)}.Ball().Point()
	case Float:
		return g.c.inFloat(x).Ball().Point()
	case Complex:
		return g.c.inComplex(x)
	}
	return g.c.inBall(x.(Ball))
}

func (g guest) InRat(x any) (nat.Signed, nat.Nat) {
	f := g.c.inRat(x.(Rat))
	if f.manual {
		f = g.c.reduce(f)
	}
	return f.num, f.den
}

func (g guest) OutRat(num nat.Signed, den nat.Nat) any {
	return g.c.outRat(fraction{num: num, den: den})
}
