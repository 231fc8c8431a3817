package product

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
)

// A polynomial is its coefficients from the constant up: at least one.
type polynomial []apnum.Int

var errDegree = fmt.Errorf("%w: a polynomial or chain of degree above %d", apnum.ErrTooLarge, maxChainLength-1)

func (p polynomial) degree() int { return len(p) - 1 }

// trimmed drops leading zero coefficients.
func (p polynomial) trimmed() polynomial {
	for len(p) > 1 && isZero(p[p.degree()]) {
		p = p[:p.degree()]
	}
	return p
}

// isZero reports whether x is 0. A failed x is not, and so keeps its error in play.
func isZero(x apnum.Int) bool {
	sign, err := x.Sign()
	return sign == 0 && err == nil
}

func (p polynomial) times(eng *apnum.Engine, q polynomial) polynomial {
	product := make(polynomial, len(p)+len(q)-1)
	for k := range product {
		product[k] = eng.Int(0)
	}
	for a, x := range p {
		if isZero(x) {
			continue
		}
		for b, y := range q {
			product[a+b] = product[a+b].Add(x.Mul(y))
		}
	}
	return product
}

func (p polynomial) raised(eng *apnum.Engine, n uint64) polynomial {
	switch {
	case len(p) == 1 || n == 0:
		return polynomial{p[0].Pow(n)}
	case n%2 == 1:
		return p.raised(eng, n-1).times(eng, p)
	}
	half := p.raised(eng, n/2)
	return half.times(eng, half)
}

func (p polynomial) at(i apnum.Int) apnum.Int {
	value := p[p.degree()].Clone()
	for k := p.degree() - 1; k >= 0; k-- {
		replace(&value, value.Mul(i))
		replace(&value, value.Add(p[k]))
	}
	return value
}

// chain returns the chain of p at start, start + step and so on. It is right for
// at least its first count values.
func (p polynomial) chain(eng *apnum.Engine, start, step apnum.Int, count int) differences {
	return tabulate(eng, min(len(p), count), func(t int) apnum.Int { return p.at(start.Add(step.Mul(eng.Int(int64(t))))) })
}
