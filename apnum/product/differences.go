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
func tabulate(n int, value func(t int) apnum.Int) differences {
	d := make(differences, n)
	for t := range d {
		d[t] = value(t)
	}
	for order := 1; order < n && d[order-1].Err() == nil; order++ {
		for j := n - 1; j >= order; j-- {
			replace(&d[j], d[j].Sub(d[j-1]))
		}
	}
	return d
}

func (d differences) clone() differences { return d.mapped(apnum.Int.Clone) }

// step applies the shift E in place, to a chain that shares no component.
func (d differences) step() {
	for j := 1; j < len(d); j++ {
		replace(&d[j-1], d[j-1].Add(d[j]))
	}
}

// values returns a function that yields the chain's values in turn.
func (d differences) values() func() apnum.Int {
	d = d.clone()
	return func() apnum.Int {
		defer d.step()
		return d[0].Clone()
	}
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
func (d differences) doubled() differences {
	d = d.clone()
	for order := 1; order < len(d) && d[order-1].Err() == nil; order++ {
		for j := order; j < len(d); j++ {
			if replace(&d[j], d[j].Add(d[j])); j+1 < len(d) {
				replace(&d[j], d[j].Add(d[j+1]))
			}
		}
	}
	return d
}

// stretched is the transformation Uv: the chain of every vth value.
func (d differences) stretched(eng *apnum.Engine, v int) differences {
	for ; v%2 == 0; v /= 2 {
		d = d.doubled()
	}
	if v == 1 {
		return d
	}
	return tabulate(len(d), func(t int) apnum.Int { return d.at(eng, eng.Int(int64(t)).Mul(eng.Int(int64(v)))) })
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

func (d differences) times(e differences) differences {
	nextD, nextE := d.values(), e.values()
	return tabulate(len(d)+len(e)-1, func(int) apnum.Int { return mulAndFree(nextD(), nextE()) })
}

// blocks returns the chain whose values are the products of v consecutive values
// of d. It is right for at least its first count values.
func (d differences) blocks(v int, count int64) differences {
	next := d.values()
	return tabulate(int(min(int64((len(d)-1)*v+1), count)), func(int) apnum.Int {
		block := next()
		for range v - 1 {
			block = mulAndFree(block, next())
		}
		return block
	})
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
