package product

// A pure-sum chain {φ0, +, φ1, +, …, +, φk} is the table of forward differences
// of a polynomial at its current point. After t steps its value is Σ φj·C(t, j).
// Its tail from φj on is the chain of the jth difference.

import (
	"slices"

	"github.com/bigspill/bigspill/apnum"
)

// differences is a pure-sum chain: at least one component.
type differences []apnum.Int

// tabulate returns the chain whose first n values are value(0), value(1) and so
// on, which it asks for in that order and takes over.
func tabulate(eng *apnum.Engine, n int, value func(t int) apnum.Int) differences {
	values := make(differences, n)
	for t := range values {
		values[t] = value(t)
	}
	defer values.release()
	return values.transformed(eng, n, func(t table) {
		for order := 1; order < n; order++ {
			for j := n - 1; j >= order; j-- {
				t.subtract(j, j-1)
			}
		}
	})
}

func (d differences) clone() differences { return d.mapped(apnum.Int.Clone) }

func (d differences) release() {
	for _, component := range d {
		component.Release()
	}
}

// step applies the shift E to a table of n components.
func step(t table, n int) {
	for j := 1; j < n; j++ {
		t.add(j-1, j)
	}
}

// next returns the chain after one step.
func (d differences) next(eng *apnum.Engine) differences {
	return d.transformed(eng, 1, func(t table) { step(t, len(d)) })
}

// values returns a function that yields the first count values in turn.
func (d differences) values(eng *apnum.Engine, count int64) func() apnum.Int {
	next := d.leaves(eng, 0, d.valueBits(count))
	return func() apnum.Int { return next(1) }
}

// at returns the value after t steps.
func (d differences) at(eng *apnum.Engine, t apnum.Int) apnum.Int {
	return d.dot(binomialRow(eng, t, len(d)))
}

// advanced returns the chain after t steps.
func (d differences) advanced(eng *apnum.Engine, t apnum.Int) differences {
	row, moved := binomialRow(eng, t, len(d)), make(differences, len(d))
	for j := range d {
		moved[j] = d[j:].dot(row)
	}
	return moved
}

// binomialRow returns C(t, j) for j below n.
func binomialRow(eng *apnum.Engine, t apnum.Int, n int) []apnum.Int {
	row := append(make([]apnum.Int, 0, n), eng.Int(1))
	for j := range int64(n - 1) {
		row = append(row, row[j].Mul(t.Sub(eng.Int(j))).DivExact(eng.Int(j+1)))
	}
	return row
}

func (d differences) dot(weights []apnum.Int) apnum.Int {
	sum := d[0].Mul(weights[0])
	for j := 1; j < len(d); j++ {
		term := d[j].Mul(weights[j])
		replace(&sum, sum.Add(term))
		term.Release()
	}
	return sum
}

// doubled is the transformation U2, by additions only. Component j of the result
// is the value of (I + E)^j applied to the tail from φj, and one application to a
// tail serves all the shorter tails too.
func (d differences) doubled(eng *apnum.Engine) differences {
	return d.transformed(eng, 2*len(d), func(t table) {
		for order := 1; order < len(d); order++ {
			for j := order; j < len(d); j++ {
				if t.add(j, j); j+1 < len(d) {
					t.add(j, j+1)
				}
			}
		}
	})
}

// stretched is the transformation Uv: the chain of every vth value.
func (d differences) stretched(eng *apnum.Engine, v int) differences {
	for ; v%2 == 0; v /= 2 {
		d = d.doubled(eng)
	}
	if v == 1 {
		return d
	}
	return tabulate(eng, len(d), func(t int) apnum.Int { return d.at(eng, eng.Int(int64(t)).Mul(eng.Int(int64(v)))) })
}

// addCoefficients adds two lists term by term.
func addCoefficients(x, y []apnum.Int) []apnum.Int {
	if len(x) < len(y) {
		x, y = y, x
	}
	sum := slices.Clone(x)
	for j := range y {
		sum[j] = x[j].Add(y[j])
	}
	return sum
}

func (d differences) times(eng *apnum.Engine, e differences) differences {
	n := len(d) + len(e) - 1
	nextD, nextE := d.values(eng, int64(n)), e.values(eng, int64(n))
	return tabulate(eng, n, func(int) apnum.Int { return mulAndFree(nextD(), nextE()) })
}

// blocks returns the chain whose values are the products of v consecutive values
// of d. It is right for at least its first count values.
func (d differences) blocks(eng *apnum.Engine, v int, count int64) differences {
	n := min(int64((len(d)-1)*v+1), count)
	next := d.leaves(eng, 0, d.valueBits(n*int64(v)))
	return tabulate(eng, int(n), func(int) apnum.Int { return next(int64(v)) })
}

// primitive returns the greatest common divisor of all the values, which is that
// of the components, and the chain divided by it. The values are not all zero.
func (d differences) primitive() (common apnum.Int, rest differences) {
	common = d[0].Abs()
	for _, component := range d[1:] {
		common = common.GCD(component)
	}
	return common, d.mapped(func(x apnum.Int) apnum.Int { return x.DivExact(common) })
}

func (d differences) mapped(f func(apnum.Int) apnum.Int) differences {
	image := make(differences, len(d))
	for j, component := range d {
		image[j] = f(component)
	}
	return image
}

// firstError returns the first error that any of the numbers carries.
func firstError(numbers []apnum.Int) error {
	for _, x := range numbers {
		if err := x.Err(); err != nil {
			return err
		}
	}
	return nil
}
