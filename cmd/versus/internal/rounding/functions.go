package rounding

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/mpfr"
)

// A Function is one of bigspill's, and a way to draw arguments that try it hard.
type Function struct {
	Name string
	ours func(eng *apnum.Engine, p apnum.Precision, x, y apnum.Float) apnum.Float
	draw func(d drawer) (x, y mpfr.Number)
}

// Functions lists the real functions and constants.
func Functions() []Function {
	type F = apnum.Float
	return []Function{
		binary("Add", F.Add, drawer.pair), binary("Sub", F.Sub, drawer.pair), binary("Mul", F.Mul, drawer.pair),
		binary("Quo", F.Quo, drawer.pair), binary("Fmod", F.Fmod, drawer.modestPair), binary("Atan2", F.Atan2, drawer.point),
		binary("AGM", F.AGM, drawer.means), binary("Pow", F.Pow, drawer.power),
		counted("PowInt", F.PowInt, drawer.integerPower), counted("Root", F.Root, drawer.root), counted("InvRoot", F.InvRoot, drawer.root),
		unary("Inv", F.Inv, drawer.any), unary("Sqrt", F.Sqrt, nearPower(2)), unary("Cbrt", F.Cbrt, nearPower(3)),
		unary("Floor", F.Floor, drawer.any), unary("Ceil", F.Ceil, drawer.any),
		unary("Trunc", F.Trunc, drawer.any), unary("Round", F.Round, drawer.any),
		unary("Exp", F.Exp, drawer.any), unary("Log", F.Log, drawer.positive),
		unary("Sin", F.Sin, drawer.angle), unary("Cos", F.Cos, drawer.angle), unary("Tan", F.Tan, drawer.angle),
		unary("Asin", F.Asin, drawer.fraction), unary("Acos", F.Acos, drawer.fraction), unary("Atan", F.Atan, drawer.any),
		unary("Sinh", F.Sinh, drawer.any), unary("Cosh", F.Cosh, drawer.any), unary("Tanh", F.Tanh, drawer.any),
		unary("Asinh", F.Asinh, drawer.squarable), unary("Acosh", F.Acosh, drawer.aboveOne), unary("Atanh", F.Atanh, drawer.fraction),
		constant("Pi", func(eng *apnum.Engine, p apnum.Precision) F { return eng.PiBy(apnum.Chudnovsky, p) }),
		constant("E", (*apnum.Engine).E), constant("Ln2", (*apnum.Engine).Ln2),
		{"Zeta", func(eng *apnum.Engine, p apnum.Precision, _, n F) F { return eng.Zeta(count(n), p) }, drawer.zetaOrder},
	}
}

func binary(name string, f func(x, y apnum.Float) apnum.Float, draw func(drawer) (x, y mpfr.Number)) Function {
	return Function{name, func(_ *apnum.Engine, _ apnum.Precision, x, y apnum.Float) apnum.Float { return f(x, y) }, draw}
}

func counted(name string, f func(apnum.Float, int64) apnum.Float, draw func(drawer) (x, n mpfr.Number)) Function {
	return binary(name, func(x, n apnum.Float) apnum.Float { return f(x, count(n)) }, draw)
}

func unary(name string, f func(apnum.Float) apnum.Float, draw func(drawer) mpfr.Number) Function {
	return binary(name, func(x, _ apnum.Float) apnum.Float { return f(x) },
		func(d drawer) (_, _ mpfr.Number) { return draw(d), mpfr.Int(0) })
}

func constant(name string, f func(*apnum.Engine, apnum.Precision) apnum.Float) Function {
	return Function{
		name,
		func(eng *apnum.Engine, p apnum.Precision, _, _ apnum.Float) apnum.Float { return f(eng, p) },
		func(drawer) (_, _ mpfr.Number) { return mpfr.Int(0), mpfr.Int(0) },
	}
}

// count returns an argument that was drawn as an int64.
func count(n apnum.Float) int64 {
	value, _ := n.Int().Int64()
	return value
}
