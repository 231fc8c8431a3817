package product

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/bigspill/bigspill/apnum"
)

// A Function is a rational function of the index i, with integer coefficients.
// Build one from [Index], [Constant] and [Polynomial] with its methods.
//
// It is immutable, and carries the first error of the operations that made it.
// Nothing cancels: like the formula that it was built from, it has a pole
// wherever any divisor in that formula is zero. Products and powers stay
// factored; a sum is expanded, and its degree must not exceed 4096.
type Function struct {
	eng     *apnum.Engine
	factors []factor
	err     error
}

// A factor is a power of a polynomial.
type factor struct {
	polynomial
	power   int64
	divisor bool // its zeros are poles, whatever has become of its power
}

var errNoFunction = fmt.Errorf("%w: the zero Function or Chain is not usable", apnum.ErrDomain)

// Index returns the function i.
func Index(eng *apnum.Engine) Function { return Polynomial(eng, eng.Int(0), eng.Int(1)) }

// Constant returns the function whose value is always c.
func Constant(eng *apnum.Engine, c apnum.Rat) Function {
	return Polynomial(eng, c.Num()).Quo(Polynomial(eng, c.Denom()))
}

// Polynomial returns c[0] + c[1]·i + c[2]·i² + ….
func Polynomial(eng *apnum.Engine, c ...apnum.Int) Function {
	p := polynomial(addCoefficients(differences(c).clone(), []apnum.Int{eng.Int(0)})).trimmed()
	if len(p) > maxChainLength {
		return Function{err: errDegree}
	}
	return Function{eng, []factor{{polynomial: p, power: 1}}, firstError(p)}
}

// Err returns the error that f carries, if any.
func (f Function) Err() error {
	if f.err == nil && f.eng == nil {
		return errNoFunction
	}
	return f.err
}

// Factors yields the polynomials that f is a product of, and their powers, none of
// which is 0. The coefficients run from the constant up, and belong to f.
func (f Function) Factors() iter.Seq2[[]apnum.Int, int64] {
	return func(yield func([]apnum.Int, int64) bool) {
		for _, x := range f.factors {
			if x.power != 0 && !yield(slices.Clone(x.polynomial), x.power) {
				return
			}
		}
	}
}

// Mul returns f·g.
func (f Function) Mul(g Function) Function {
	return Function{f.eng, slices.Concat(f.factors, g.factors), cmp.Or(f.Err(), g.Err())}
}

// Quo returns f/g.
func (f Function) Quo(g Function) Function { return f.Mul(g.Pow(-1)) }

// Neg returns −f.
func (f Function) Neg() Function {
	if f.Err() != nil {
		return f
	}
	return f.Mul(Polynomial(f.eng, f.eng.Int(-1)))
}

// Pow returns f^n. The zeroth power is 1 wherever f has no pole.
func (f Function) Pow(n int64) Function {
	f.factors = slices.Clone(f.factors)
	for k := range f.factors {
		x := &f.factors[k]
		if hi, lo := bits.Mul64(magnitude(x.power), magnitude(n)); hi != 0 || lo > math.MaxInt64 {
			return Function{err: fmt.Errorf("%w: an exponent beyond 2^63", apnum.ErrTooLarge)}
		}
		x.power *= n
		x.divisor = x.divisor || x.power < 0
	}
	return f
}

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

// Sub returns f − g.
func (f Function) Sub(g Function) Function { return f.Add(g.Neg()) }

// Add returns f + g.
func (f Function) Add(g Function) Function {
	both := f.Mul(g)
	if both.err != nil {
		return both
	}
	left, errLeft := expand(f.eng, slices.Concat(f.above(), g.below()))
	right, errRight := expand(f.eng, slices.Concat(g.above(), f.below()))
	if err := cmp.Or(errLeft, errRight); err != nil {
		return Function{err: err}
	}
	sum := Polynomial(f.eng, addCoefficients(left, right)...)
	for _, x := range both.factors {
		if x.divisor {
			x.power = min(x.power, 0)
			sum.factors = append(sum.factors, x)
		}
	}
	return sum
}

// above returns the factors of the numerator.
func (f Function) above() []factor {
	return slices.DeleteFunc(slices.Clone(f.factors), func(x factor) bool { return x.power <= 0 })
}

// below returns the factors of the denominator, with positive powers.
func (f Function) below() []factor { return f.Pow(-1).above() }

// expand multiplies out factors with positive powers.
func expand(eng *apnum.Engine, factors []factor) (polynomial, error) {
	product := polynomial{eng.Int(1)}
	for _, x := range factors {
		if float64(x.degree())*float64(x.power)+float64(len(product)) > maxChainLength {
			return nil, errDegree
		}
		product = product.times(eng, x.raised(eng, uint64(x.power)))
	}
	return product, firstError(product)
}
