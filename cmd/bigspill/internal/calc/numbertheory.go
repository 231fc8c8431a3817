package calc

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
)

var numberTheory = section{"Number theory", []function{
	{"isprime(n)", "1 if n passes the Baillie-PSW test, else 0", exactly, measuring(isPrime)},
	{"nextprime(n)", "least such number above n", exactly, intUnary(apnum.Int.NextPrime)},
	{"jacobi(n, m)", "Jacobi symbol; m is odd", exactly, integral(2, jacobi)},
	{"valuation(q, p)", "exponent of p in q; p is at least 2", exactly, binary(valuation)},
	{"fib(n)", "Fibonacci number; n may be negative", exactly, indexed((*apnum.Engine).Fibonacci)},
	{"lucas(n)", "Lucas number; lucas(0) is 2", exactly, indexed((*apnum.Engine).Lucas)},
}}

func indexed(f func(*apnum.Engine, int64) apnum.Int) action {
	return integral(1, func(eng *apnum.Engine, n []apnum.Int) apnum.Int { return f(eng, small(n[0])) })
}

func isPrime(n apnum.Int) (int64, error) {
	prime, err := n.ProbablyPrime()
	if prime {
		return 1, err
	}
	return 0, err
}

func jacobi(eng *apnum.Engine, n []apnum.Int) apnum.Int {
	return eng.Int(int64(try.Must(n[0].Jacobi(n[1]))))
}

func valuation(s *scope, z, w num.Number) num.Number {
	q, p := s.Rat(s.Real(z)), s.Int(w)
	return s.Small(try.Must(num.Own(s, q.Num()).Valuation(p)) - try.Must(num.Own(s, q.Denom()).Valuation(p)))
}
