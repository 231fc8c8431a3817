package forecast

import (
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

// apply counts an operator or a function, and returns the size of its result.
func (f *Forecast) apply(name string, operands []*size) (z *size) {
	if slices.Contains(operands, nil) {
		return nil
	}
	switch len(operands) {
	case 1:
		z = f.unary(name, operands[0])
	case 2:
		z = f.binary(name, operands[0], operands[1])
	}
	if z == nil {
		return f.omit(name)
	}
	return z
}

// workOut counts the powers that x waits for.
func (f *Forecast) workOut(x *size) {
	if x == nil {
		return
	}
	for _, bits := range x.waiting {
		f.charge(bits, func() apnum.Estimate { return f.eng.EstimateSqr(bits / 2).Times(2) })
	}
	x.waiting = nil
}

// timesPi says about how many times as long as π an elementary function takes.
var timesPi = map[string]float64{"exp": 4, "log": 5, "ln": 5, "sin": 8, "cos": 8, "tan": 8, "atan": 9, "sinh": 4, "cosh": 4, "tanh": 4}

func (f *Forecast) unary(name string, x *size) *size {
	p := f.precision()
	n, isCount := x.count()
	switch {
	case name == "full":
		return x
	case name == "-":
		return x.valued(-x.value)
	case name == "sqrt" && (x.inexact || isCount && n < 1<<52 && math.Mod(math.Sqrt(n), 1) != 0):
		f.charge(p, func() apnum.Estimate { return f.eng.EstimateMul(p/2, p/2).Times(3) })
		return inexact()
	case name == "zeta" && n == 3:
		return f.constant("zeta3")
	case (name == "log" || name == "ln") && n == 2:
		return f.constant("ln2")
	case timesPi[name] > 0 && (x.inexact || math.Abs(x.value) > 0 && (x.value != 1 || name[0] != 'l')):
		f.charge(p, func() apnum.Estimate {
			pi, _ := f.eng.EstimateConstant("pi", apnum.Precision(p))
			return pi.Times(timesPi[name])
		})
		return inexact()
	case name == "isqrt" && x.integer:
		f.workOut(x)
		f.charge(x.bits/2, func() apnum.Estimate { return f.eng.EstimateMul(x.bits/4, x.bits/4).Times(4) })
		return whole(x.bits / 2).valued(math.Floor(math.Sqrt(x.value)))
	case (name == "bits" || name == "digits" || name == "popcount") && x.integer:
		return whole(math.Log2(x.bits + 2))
	case isCount:
		return f.sequence(name, n)
	}
	return nil
}

func factorialBits(n float64) float64 {
	logarithm, _ := math.Lgamma(n + 1)
	return logarithm / math.Ln2
}

// sequence counts term n of one.
func (f *Forecast) sequence(name string, n float64) *size {
	switch bits := factorialBits(n); name {
	case "!", "factorial":
		f.charge(bits, func() apnum.Estimate { return product.EstimateFactorial(f.eng, uint64(n)) })
		return whole(bits).valued(math.Round(math.Gamma(n + 1)))
	case "!!":
		f.charge(bits/2, func() apnum.Estimate { return product.EstimateFactorial(f.eng, uint64(n/2)) })
		return whole(bits / 2)
	case "primorial":
		return f.tree(n / math.Ln2)
	case "fib", "lucas":
		bits = n * math.Log2(math.Phi)
		f.charge(bits, func() apnum.Estimate { return f.eng.EstimateMul(bits/2, bits/2).Times(2) })
		return whole(bits)
	case "bernoulli":
		if bits < longBits || math.Mod(n, 2) == 1 {
			return nil
		}
		e, err := bern.Plan(f.eng, int64(n), bern.WithoutSamples())
		if err != nil {
			return nil
		}
		bits = float64(e.Digits) * math.Log2(10)
		f.charge(bits, func() apnum.Estimate { return apnum.Estimate{Time: e.Time, Scratch: e.Disk} })
		return &size{value: math.NaN(), bits: bits}
	}
	return nil
}

// tree counts a product of short factors.
func (f *Forecast) tree(bits float64) *size {
	f.charge(bits, func() apnum.Estimate { return product.EstimateTree(f.eng, bits) })
	return whole(bits)
}

func (f *Forecast) binary(name string, x, y *size) *size {
	if x.inexact || y.inexact {
		return f.binaryInexact(name, x, y)
	}
	integers := x.integer && y.integer
	switch n, isCount := y.count(); {
	case name == "+":
		return f.sum(x, y)
	case name == "-":
		return f.sum(x, y.valued(-y.value))
	case name == "*" && (integers || x.bits+y.bits < longBits):
		if len(x.waiting)+len(y.waiting) == 0 {
			f.charge(x.bits+y.bits, func() apnum.Estimate { return f.eng.EstimateMul(x.bits, y.bits) })
		}
		return times(x, y)
	case name == "/" && x.bits+y.bits < 53 && y.value != 0:
		quotient := x.value / y.value
		if integers && math.Mod(quotient, 1) == 0 {
			return known(quotient)
		}
		return &size{value: quotient, bits: x.bits + y.bits}
	case (name == "^" || name == "pow") && y.integer && !math.IsNaN(y.value) && (x.integer || x.bits*math.Abs(y.value) < longBits):
		return power(x, y.value)
	case name == "<<" && x.integer && isCount && x.value != 0:
		f.workOut(x)
		f.charge(x.bits+n, func() apnum.Estimate { return f.eng.EstimatePass((x.bits + n) / 2) })
		return whole(x.bits + n).valued(x.value * math.Exp2(n))
	case (name == "%" || name == "mod") && integers && len(x.waiting)+len(y.waiting) == 0:
		f.charge(x.bits-y.bits, func() apnum.Estimate { return f.eng.EstimateQuo(x.bits-y.bits, y.bits) })
		return whole(min(x.bits, y.bits, longBits-1)) // the remainder may well be 0
	case name == "binomial" && isCount && x.integer && n <= x.value:
		return f.tree(factorialBits(x.value) - factorialBits(n) - factorialBits(x.value-n))
	}
	return nil
}

func (f *Forecast) sum(x, y *size) *size {
	value := x.value + y.value
	switch {
	case x.integer && y.integer && max(x.bits, y.bits) < 53 && !math.IsNaN(value):
		return known(value)
	case math.Abs(x.bits-y.bits) < 2 && x.bits > 53, (!x.integer || !y.integer) && x.bits+y.bits >= longBits:
		return nil // it may cancel
	}
	return joined(x, y, max(x.bits, y.bits)).valued(value)
}

func (f *Forecast) binaryInexact(name string, x, y *size) *size {
	p := f.precision()
	switch {
	case x.value == 0 || y.value == 0:
		return nil
	case name == "+" || name == "-":
		f.charge(p, func() apnum.Estimate { return f.eng.EstimatePass(p) })
	case name == "*" && x.inexact && y.inexact:
		f.charge(p, func() apnum.Estimate { return f.eng.EstimateMul(p, p) })
	case name == "/" && y.inexact:
		f.charge(p, func() apnum.Estimate { return f.eng.EstimateQuo(p, p) })
	case name == "^" && y.integer && !math.IsNaN(y.value):
		f.charge(p, func() apnum.Estimate { return f.eng.EstimateSqr(p).Times(math.Floor(y.bits)) })
	case name != "*" && name != "/":
		return nil
	}
	return inexact()
}

// product counts prod(k, from, to, z) if z is a positive polynomial in a positive k,
// as then no factor is 0.
func (f *Forecast) product(arguments [][]syntax.Step) *size {
	index, isName := syntax.Only(syntax.Name, arguments[0])
	from, to := f.evaluate(arguments[1]), f.evaluate(arguments[2])
	mayVanish := slices.ContainsFunc(arguments[3], func(s syntax.Step) bool {
		return s.Kind == syntax.Call || s.Kind == syntax.Operator && !slices.Contains([]string{"+", "*", "^"}, s.Text)
	})
	if !isName || mayVanish || from == nil || to == nil || !from.integer || !to.integer || !(0 < from.value && from.value <= to.value) {
		return f.omit("prod")
	}
	outer, shadows := f.variables[index.Text]
	f.variables[index.Text] = known(math.Ceil(from.value + (to.value-from.value)/math.E)) // where the logarithm has its mean
	factor := f.evaluate(arguments[3])
	if f.variables[index.Text] = outer; !shadows {
		delete(f.variables, index.Text)
	}
	if factor == nil || !factor.integer || !(factor.value >= 1) {
		return f.omit("prod")
	}
	return f.tree(math.Log2(factor.value) * (to.value - from.value + 1))
}
