package product

import (
	"math"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// Stirling1 returns the signed Stirling number of the first kind: the coefficient of
// x^k in x·(x − 1)·…·(x − n + 1).
func Stirling1(eng *apnum.Engine, n, k uint64) (apnum.Int, error) {
	return stirling(eng, n, k, func(m uint64) (count apnum.Int) {
		switch {
		case isNearDiagonal(n, m):
			count = nearDiagonal(eng, m, func(j uint64) apnum.Int { return eng.Uint(n).Add(eng.Uint(j)) })
		case k == 1:
			count = try.Must(Factorial(eng, m))
		default:
			count = cycles(eng, n, k)
		}
		if m%2 == 1 {
			replace(&count, count.Neg())
		}
		return count
	})
}

// Stirling2 returns the Stirling number of the second kind: the number of ways to cut a
// set of n things into k parts.
func Stirling2(eng *apnum.Engine, n, k uint64) (apnum.Int, error) {
	return stirling(eng, n, k, func(m uint64) apnum.Int {
		if isNearDiagonal(k, m) {
			return nearDiagonal(eng, m, func(j uint64) apnum.Int { return eng.Uint(n).Add(eng.Uint(m - 1 - j)) })
		}
		try.Check(require(eng, float64(n)*math.Log2(float64(k))))
		onto, orders := surjections(eng, n, k), try.Must(Factorial(eng, k))
		defer onto.Release()
		defer orders.Release()
		return onto.DivExact(orders)
	})
}

// stirling answers what both kinds have in common, and calls general with n − k for 0 < k < n.
func stirling(eng *apnum.Engine, n, k uint64, general func(m uint64) apnum.Int) (z apnum.Int, err error) {
	switch {
	case k == n:
		return checked(eng.Int(1))
	case k == 0 || k > n:
		return checked(eng.Int(0))
	}
	defer func() {
		if err != nil {
			z = eng.FailedInt(err)
		}
	}()
	defer try.Catch(&err)
	return checked(general(n - k))
}

// isNearDiagonal reports whether the m² short steps of nearDiagonal are quicker than so many long ones.
func isNearDiagonal(steps, m uint64) bool { return m <= steps/16 }

// nearDiagonal returns Σ ⟪m, j⟫·C(top(j), 2m) over j below m, where ⟪m, j⟫ is an Eulerian
// number of the second order. Both kinds at (n, n − m) have that form; see section 6.2 of
// Graham, Knuth and Patashnik, "Concrete Mathematics".
func nearDiagonal(eng *apnum.Engine, m uint64, top func(j uint64) apnum.Int) (sum apnum.Int) {
	try.Check(require(eng, float64(m)*factorialBits(m)))
	var row []apnum.Int
	for i := uint64(1); i <= m; i++ { // ⟪i, j⟫ = (j + 1)·⟪i − 1, j⟫ + (2i − 1 − j)·⟪i − 1, j − 1⟫
		row = append(row, apnum.Int{})
		for j := i - 1; j > 0; j-- {
			replace(&row[j], addAndFree(row[j].Mul(eng.Uint(j+1)), row[j-1].Mul(eng.Uint(2*i-1-j))))
		}
		row[0] = eng.Int(1)
		try.Check(row[i-1].Err())
	}
	for j, weight := range row {
		sum = addAndFree(sum, mulAndFree(weight, try.Must(Binomial(eng, top(uint64(j)), eng.Uint(2*m)))))
	}
	return sum
}

// addAndFree returns x + y and releases both.
func addAndFree(x, y apnum.Int) apnum.Int {
	defer x.Release()
	defer y.Release()
	return x.Add(y)
}

// cycles returns the coefficient of x^(k−1) in Π (i + x), over i from 1 up to n. That is
// also the one of x^(n−k) in Π (1 + i·x), and the lower of the two powers takes less work.
func cycles(eng *apnum.Engine, n, k uint64) apnum.Int {
	t := linearFactors{eng: eng, terms: int64(min(k-1, n-k)) + 1, reversed: n-k < k-1}
	bits := factorialBits(n)
	if t.reversed {
		bits = min(bits, 2*float64(t.terms)*math.Log2(float64(n)))
	}
	try.Check(require(eng, 2*float64(t.terms)*bits))
	last := t.product(1, n, t.terms-1)
	defer last.Release()
	return last.Coefficient(0)
}

// linearFactors multiplies the i + x, or the 1 + i·x, as series of so many terms.
type linearFactors struct {
	eng      *apnum.Engine
	terms    int64
	reversed bool
}

// product returns the terms from first on of the product over i from lo up to hi.
func (t linearFactors) product(lo, hi uint64, first int64) apnum.IntPoly {
	const leafFactors = 12
	if hi-lo <= leafFactors {
		return t.leaf(lo, hi).Slice(first, t.terms)
	}
	left := t.product(lo, lo+(hi-lo)/2, 0)
	defer left.Release()
	try.Check(left.Err())
	right := t.product(lo+(hi-lo)/2, hi, 0)
	defer right.Release()
	return left.MulSlice(right, first, t.terms)
}

func (t linearFactors) leaf(lo, hi uint64) apnum.IntPoly {
	c := make([]apnum.Int, 1+min(int64(hi-lo)+1, t.terms)) // from that of 1/x on
	c[1] = t.eng.Int(1)
	for i := lo; i < hi; i++ {
		for j := min(len(c)-1, int(i-lo)+2); j > 0; j-- {
			if t.reversed {
				c[j] = c[j].Add(c[j-1].Mul(t.eng.Uint(i)))
			} else {
				c[j] = c[j].Mul(t.eng.Uint(i)).Add(c[j-1])
			}
		}
	}
	return t.eng.IntPoly(c[1:]...)
}

// surjections returns Σ (−1)^(k−j)·C(k, j)·j^n. Each thread takes stretches of j.
func surjections(eng *apnum.Engine, n, k uint64) (sum apnum.Int) {
	tasks := min(uint64(tasksPerThread*eng.Config().NProcessors), k/8+1)
	if threads := int(eng.Config().NProcessors); eng.Concurrency(int64(float64(n)*math.Log2(float64(k)))) < threads {
		tasks = 1
	}
	parts := make([]apnum.Int, tasks)
	try.Check(eng.Parallel(len(parts), func(i int) error {
		lo, hi := 1+k/tasks*uint64(i), k/tasks*uint64(i+1)
		if i == len(parts)-1 {
			hi = k
		}
		binomial, err := Binomial(eng, eng.Uint(k), eng.Uint(lo))
		if (k-lo)%2 == 1 {
			replace(&binomial, binomial.Neg())
		}
		for j := lo; j <= hi && err == nil; j++ {
			parts[i] = addAndFree(parts[i], mulAndFree(eng.Uint(j).Pow(n), binomial.Clone()))
			replace(&binomial, binomial.Mul(eng.Uint(k-j).Neg()))
			replace(&binomial, binomial.Quo(eng.Uint(j+1)))
			err = parts[i].Err()
		}
		binomial.Release()
		return err
	}))
	for _, part := range parts {
		sum = addAndFree(sum, part)
	}
	return sum
}
