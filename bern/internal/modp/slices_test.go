package modp

import (
	"math"
	"testing"

	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/ntt/modword"
	"pgregory.net/rapid"
)

func TestCanSlice(t *testing.T) {
	for p := range primes.Range(3, 2000) {
		order := uint64(1)
		for power := 2 % p; power != 1; power = 2 * power % p {
			order++
		}
		for _, k := range []uint64{2, 4, 10, 16, 106, 1e8, 1e8 + 2} {
			if got, want := CanSlice(k, p), GCD(k-1, order) == 1; got != want {
				t.Fatalf("CanSlice(%d, %d) = %t, but 2 has the order %d", k, p, got, order)
			}
		}
	}
}

func TestUnslicedShare(t *testing.T) {
	for _, k := range []uint64{2, 4, 10, 16, 1e8, 1e8 + 2} {
		var all, unsliced float64
		for p := range primes.Range(1<<24, 1<<24+1<<18) {
			if all++; !CanSlice(k, p) {
				unsliced++
			}
		}
		if share := UnslicedShare(k); math.Abs(share-unsliced/all) > 0.015 {
			t.Errorf("k = %d: share %g, but %g of %g primes", k, share, unsliced, all)
		}
	}
}

func primeBelow(n uint64) uint64 {
	for n--; !primes.IsPrime(n); {
		n--
	}
	return n
}

// Boxes that a lattice would rarely give, at primes too large for a whole sum.
func TestSlicesOfAnyBox(t *testing.T) {
	eachKernel(t, func(t *testing.T, s *Solver) {
		rapid.Check(t, func(t *rapid.T) {
			p := nextPrime(1<<rapid.SampledFrom([]int{4, 13, 29, 30, 31, 32, 33}).Draw(t, "bits") - rapid.Uint64Range(0, 9).Draw(t, "less"))
			if rapid.Bool().Draw(t, "largest") {
				p = smoothLargePrime
			}
			if bound := s.kernels.slices.primeBound; p >= bound {
				p = primeBelow(bound)
			}
			k := 2 * rapid.Uint64Range(1, 1<<62).Filter(func(h uint64) bool { return CanSlice(2*h, p) && !IsSlow(2*h, p) }).Draw(t, "k/2")
			size, long := vector{}, rapid.IntRange(0, dimensions-1).Draw(t, "long side")
			for i, limit := range (vector{longestSide, mostSteps, sliceLanes * sliceBits}) {
				if size[i] = rapid.Int64Range(1, 9).Draw(t, "side"); i == long {
					size[i] += rapid.SampledFrom([]int64{0, limit / 8, limit - 5, 2*limit - 5, 9 * limit / 2}).Draw(t, "more")
				}
			}
			var got, want uint64
			if _, err := s.residueBy(func(s *Solver) uint64 {
				w := s.beginSlices(modword.Inverse(s.group.exponent, s.group.orderOf(s.group.two.y)))
				x := box{corner: vector{-3, 5, -7}, size: size}
				got, want = w.sumOverBox(x, newSliceCosts(w.kernel, p, 1), w.origin()), termByTerm(w, x)
				return 0
			}, k, p); err != nil || got != want {
				t.Fatalf("sum %d, %v; want %d", got, err, want)
			}
		})
	})
}

// smoothLargePrime is 2^50 − 2^14 + 1, whose group order is quick to factor.
const smoothLargePrime = MaxPrime - 1<<14 + 1

// termByTerm takes the weights of the multipliers from their definition.
func termByTerm(w *sliceWalk, x box) (sum uint64) {
	var by [dimensions]point
	for i, multiplier := range w.up {
		by[i] = w.point(w.plain(multiplier.y))
	}
	plane := w.point(w.plain(w.pointAt(x.corner, &w.up, &w.down).y))
	for range x.size[0] {
		for row, b := plane, x.size[1]; b > 0; row, b = w.move(row, by[1]), b-1 {
			for at, c := row, x.size[2]; c > 0; at, c = w.move(at, by[2]), c-1 {
				if w.plain(at.y)%2 == 0 {
					sum = w.add(sum, w.plain(at.chi))
				} else {
					sum = w.sub(sum, w.plain(at.chi))
				}
			}
		}
		plane = w.move(plane, by[0])
	}
	return sum
}

// A word that is the same all along a strip stays so when the strip is tripled.
// These words and weights take the sums, signed or not, to their limits.
func TestSliceSumsDoNotOverflow(t *testing.T) {
	eachKernel(t, func(t *testing.T, s *Solver) {
		kernel := s.kernels.slices
		for _, bound := range []uint64{1 << 29, 1 << 30, 1 << 31, 1 << 32, kernel.primeBound} {
			p := primeBelow(bound)
			w := &sliceWalk{group: &group{field: newField(p)}, kernel: kernel, memory: new(sliceMemory), runIn: 8 * sliceGroup, side: longestSide}
			for _, weight := range []uint64{p - 1, heaviest(p), p - heaviest(p)} {
				for _, word := range []uint64{0, math.MaxUint64 >> (64 - kernel.height)} {
					if got, want := sumOfEqualSlices(w, word, weight), modword.Mul(word, weight*longestSide, p); got != want {
						t.Errorf("p = %d, word %#x, weight %d: the last sum is %d, want %d", p, word, weight, got, want)
					}
				}
			}
		}
	})
}

// heaviest returns a weight just under p/2 that is so too when multiplied by 2^32.
func heaviest(p uint64) uint64 {
	weight := p / 2
	for p/2-modword.Mul(weight, 1<<32, p) > p/256 {
		weight -= p>>24 | 1
	}
	return weight
}

func sumOfEqualSlices(w *sliceWalk, word, weight uint64) uint64 {
	const steps = 2*longPass + shortPass
	m := w.memory
	for i := range m.strip {
		m.strip[i], m.weights[i%len(m.weights)] = slice{word}, weight
	}
	if w.sideWeight = weight * longestSide % w.p; w.kernel.weigh != nil {
		w.kernel.weigh(w, 0, int64(len(m.weights)))
	}
	w.kernel.sum(w, steps)
	last := m.sums[steps-1]
	return (modword.Mul(last.high[0], 1<<sliceBits, w.p) + last.low[0]%w.p) % w.p
}

func TestSlicesAreTakenForLargePrimes(t *testing.T) {
	const k = 1e8 + 2
	eachKernel(t, func(t *testing.T, s *Solver) {
		var all, sliced int
		for p := range primes.Range(54_321_000, 54_321_400) {
			if !CanSlice(k, p) {
				continue
			}
			want, err := s.residueBy((*Solver).tileSum, k, p)
			if err != nil {
				t.Fatal(err)
			}
			s.slices = nil
			route{solver: s, sum: (*Solver).fastestSum}.check(t, k, p, want)
			if all++; s.slices != nil {
				sliced++
			}
		}
		if sliced <= all*3/4 {
			t.Errorf("bit slices took %d of %d primes", sliced, all)
		}
	})
}
