package zeta

// The Euler product ζ(k) = Π q^k/(q^k − 1).
//
// For a prime below Split, q^k is shorter than half the precision. It is formed
// exactly, and q^k − 1 goes into a running product; the numerators q^k join the
// power of 2π, which costs nothing. For the other primes, the product of two
// terms q^−k is below the precision, so their factors make 1 + Σ q^−k. Such a term
// is needed only to the precision less the length of q^k: 1.44·k bits on average.
//
// For β, read k + 1 for k, and give the 1 of q^k − 1 and each q^−k the sign χ(q).

import (
	"math/bits"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

// Factors holds the Euler factors of some primes.
type Factors struct {
	Product Approx    // Π (q^k − 1) over those below Split
	Sum     apnum.Int // Σ q^−k over the rest, in units of 2^−Precision
}

func noFactors(s step.Step) Factors { return Factors{Exact(s.Int(1)), s.Int(0)} }

// absorb adds the primes of other to f, and releases other.
func (f *Factors) absorb(other Factors, z plan.Zeta) {
	f.Product.Absorb(other.Product, z.Precision)
	step.Set(&f.Sum, f.Sum.Add(other.Sum))
	other.Sum.Release()
}

func (f Factors) pack(s step.Step) []apnum.Int { return append(f.Product.pack(s), f.Sum) }

// UnpackFactors returns the factors in the values of a checkpoint of [Euler].
func UnpackFactors(values []apnum.Int) Factors { return Factors{unpack(values), values[2]} }

func (f *Factors) include(s step.Step, z plan.Zeta, q uint64) {
	if q < z.Split {
		power := s.Uint(q).Pow(uint64(z.Exponent()))
		step.Set(&power, power.Sub(s.Int(z.Character(q))))
		f.Product.Absorb(Exact(power), z.Precision)
		return
	}
	term := Term(s, z, q)
	switch z.Character(q) {
	case 1:
		step.Set(&f.Sum, f.Sum.Add(term))
	case -1:
		step.Set(&f.Sum, f.Sum.Sub(term))
	}
	term.Release()
}

// shortPower is the length in bits up to which an exact power is the quickest.
const shortPower = 6000

// Term returns n^−Exponent in units of 2^−Precision, within 3.
func Term(s step.Step, z plan.Zeta, n uint64) apnum.Int {
	// The squarings make a relative error below 8·k·2^−precision.
	k := uint64(z.Exponent())
	precision := int64(z.TermBits(float64(n))) + int64(bits.Len64(k)) + 8
	length, rounded := k*uint64(bits.Len64(n)), 0 // squarings that may not be exact
	if length > shortPower {
		rounded = bits.Len64(length / uint64(precision))
	}
	base := Exact(s.Uint(n))
	power := Exact(base.Mantissa.Pow(k >> rounded))
	for bit := rounded - 1; bit >= 0; bit-- {
		power.MulBy(power, precision)
		if k>>bit&1 == 1 {
			power.MulBy(base, precision)
		}
	}
	defer power.Release()
	if power.Exponent > z.Precision {
		return s.Int(0)
	}
	return power.Mantissa.Reciprocal(z.Precision - power.Exponent)
}

// Join returns the factors of all shards together. Its checkpoint is the factors
// so far, and last the number of shards in them.
func Join(s step.Step, z plan.Zeta, shards int, shard func(i int) Factors) Factors {
	if shards == 1 {
		return shard(0)
	}
	total, next := noFactors(s), 0
	if saved := s.Load(); saved != nil {
		total, next = UnpackFactors(saved), int(try.Must(saved[3].Int64()))
	}
	for next < shards {
		total.absorb(shard(next), z)
		if next++; s.Due(2*z.Precision) || next == shards {
			s.Save(append(total.pack(s), s.Int(int64(next)))...)
		}
	}
	return total
}

// Euler returns the factors of the primes from lo up to hi. It calls done after
// each prime, or range of primes that an earlier run has finished.
//
// It goes downwards, so that the sum is never much longer than its next term.
// Its checkpoint is the factors so far, and last the bound of the primes to come.
func Euler(s step.Step, z plan.Zeta, lo, hi uint64, done func(lo, hi uint64)) Factors {
	total, queue := noFactors(s), descent{lo: lo, hi: hi}
	if saved := s.Load(); saved != nil {
		total, queue.hi = UnpackFactors(saved), try.Must(saved[3].Uint64())
		done(queue.hi, hi)
	} else if lo == hi {
		s.Save(append(total.pack(s), s.Uint(lo))...)
	}
	room := func(q uint64) int {
		if q < z.Split {
			return s.Concurrency(z.Precision)
		}
		return s.Concurrency(int64(z.TermBits(float64(q))))
	}
	for queue.hi > lo {
		// A round ends when a checkpoint is due, or fewer primes fit in memory at once.
		width := queue.begin(room)
		parts := make([]Factors, width)
		s.Each(width, func(i int) {
			parts[i] = noFactors(s)
			for q := range queue.while(func(q uint64) bool { return room(q) == width && !s.Due(2*z.Precision) }) {
				s.Poll()
				parts[i].include(s, z, q)
				done(q, q+1)
			}
		})
		for _, part := range parts {
			total.absorb(part, z)
		}
		s.Save(append(total.pack(s), s.Uint(queue.hi))...)
	}
	return total
}
