package bernoulli

// The sums Σ n^−k over odd n ≥ 3, for all the rows of a block.
//
// A term is computed once, for the last row, and is then multiplied by n² on its way
// down. Its error stays below one unit for each row that it has passed, plus two.
//
// To see that, let a row's unit be 2^−bits. The term starts within 2 units. Going
// down a row multiplies its error by n², but the unit grows by at least the square of
// the cutoff, which exceeds n². Dropping the limbs that the new row does not need adds
// less than 1 unit. So a sum of fewer than cutoff/2 terms is within
// cutoff·(rows + 1) units.
//
// Only the sums are stored. Terms are made a batch at a time, and a batch stays in the
// cache all the way down. A composite n = m·q takes one product, of m^−k and q^−k,
// where q is its least prime factor.

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/apnum/try"
)

// A sharedSum takes terms from several threads.
type sharedSum struct {
	sync.Mutex
	nat.Register
	owner *nat.Scope
}

func (sum *sharedSum) add(s *nat.Scope, x *nat.Register) {
	sum.Lock()
	defer sum.Unlock()
	sum.Add(s, x)
}

// A summation is what the threads share.
type summation struct {
	rows    []row
	last    *row
	primes  []uint64    // the odd ones below the cutoff
	factors []ball.Ball // q^−k, for those of them that are the least factor of some n
	taken   atomic.Int64
}

// addUpTerms sets the sum of each row, which closing its owner frees.
func addUpTerms(s *nat.Scope, rows []row, batchWords int64) {
	for i := range rows {
		r := &rows[i]
		r.sum.owner = s.Open()
		s.Own(closer{r.sum.owner})
		r.sum.Register = r.sum.owner.NewRegister(nat.Nat{}, r.limbs())
	}
	s = s.Open()
	defer s.Close()
	t := &summation{rows: rows, last: &rows[len(rows)-1]}
	t.primes = slices.Collect(primes.Range(3, t.last.cutoff))
	count, _ := slices.BinarySearch(t.primes, uint64(math.Sqrt(float64(t.last.cutoff)))+1)
	t.factors = make([]ball.Ball, count)
	s.Fork(count, t.last.limbs(), func(s *nat.Scope, i int) {
		a := t.arith(s, t.primes[i])
		t.factors[i] = a.Keep(t.power(a, t.primes[i]))
	})
	// The longest terms are few, and the others take about a quarter of the room.
	s.Fork(s.Threads(), t.last.limbs()/4+int64(len(rows))/4, func(s *nat.Scope, _ int) {
		b := batch{summation: t, s: s.Open(), most: batchWords}
		defer b.s.Close()
		for i := int(t.taken.Add(1) - 1); i < len(t.primes); i = int(t.taken.Add(1) - 1) {
			b.addPrime(s, i)
		}
		b.descend()
	})
}

// A closer lets one scope own another.
type closer struct{ *nat.Scope }

func (c closer) Release() { c.Close() }

// arith returns the precision that n^−k needs in the last row.
func (t *summation) arith(s *nat.Scope, n uint64) ball.Arith {
	const guard = 16 // for the products of up to 20 factors
	return ball.Arith{S: s}.At(max(t.last.bits-int64(float64(t.last.k)*math.Log2(float64(n))), 0) + guard)
}

func (t *summation) power(a ball.Arith, n uint64) ball.Ball {
	inverse := a.Pow(ball.Of(int64(n)), uint64(t.last.k))
	defer a.Drop(inverse)
	return a.Quo(ball.Of(1), inverse)
}

// A batch is the terms that one thread takes down the rows together.
type batch struct {
	*summation
	s           *nat.Scope
	terms       []term
	words, most int64
	longest     int64
}

type term struct {
	n uint64
	nat.Register
}

// addPrime adds the terms whose greatest prime factor is the ith.
func (b *batch) addPrime(s *nat.Scope, i int) {
	p := b.primes[i]
	if i < len(b.factors) {
		b.addMultiples(s, p, b.factors[i], i+1)
		return
	}
	a := b.arith(s, p)
	power := b.power(a, p)
	b.addMultiples(s, p, power, len(b.factors))
	a.Drop(power)
}

// addMultiples adds the terms of n times any product of the first count primes.
func (b *batch) addMultiples(s *nat.Scope, n uint64, power ball.Ball, count int) {
	b.add(n, power)
	for i := 0; i < count && n*b.primes[i] < b.last.cutoff; i++ {
		a := b.arith(s, n*b.primes[i])
		product := a.Mul(power, b.factors[i])
		b.addMultiples(s, n*b.primes[i], product, i+1)
		a.Drop(product)
	}
}

func (b *batch) add(n uint64, power ball.Ball) {
	if power.Rad.Top() > -b.last.bits {
		try.Check(fmt.Errorf("%w: a term of ζ(%d) is not accurate", nat.ErrWrongResult, b.last.k))
	}
	x := ball.Arith{S: b.s}.Fixed(power.Mid, -64*b.last.limbs()).Abs
	room := x.Len() + nat.LimbsFor(int64(len(b.rows)*bits.Len64(n*n))) + 1
	b.terms = append(b.terms, term{n, b.s.NewRegister(x, room)})
	b.s.Drop(x)
	b.longest = max(b.longest, room)
	if b.words += room; b.words >= b.most {
		b.descend()
	}
}

// descend adds the batch to the sums, and empties it.
func (b *batch) descend() {
	total := b.s.NewRegister(nat.Nat{}, b.longest+1)
	for i := len(b.rows) - 1; len(b.terms) > 0; i-- {
		b.s.Poll()
		total.Clear()
		r, staying := &b.rows[i], b.terms[:0]
		for j := range b.terms {
			t := &b.terms[j]
			total.Add(b.s, &t.Register)
			if i > 0 && t.n < b.rows[i-1].cutoff {
				t.MulWord(b.s, t.n*t.n)
				t.DropLimbs(r.limbs() - b.rows[i-1].limbs())
				staying = append(staying, *t)
			}
		}
		r.sum.add(b.s, &total)
		b.terms = staying
	}
	b.s.Close()
	b.words, b.longest = 0, 0
}
