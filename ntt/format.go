package ntt

// Garner's step gives each coefficient X as digits whose value is X + B, for a
// bias B near M/2 that makes it positive. The offsets of the digits are chosen so
// that B = K·(2^b − 1). Over n coefficients the biases then add up to
// K·2^(bn) − K. So a sum that starts with a carry of K is exact, also when it is
// negative, and ends with a carry that is K too large.

import (
	"math/big"
	"sync"

	"github.com/bigspill/bigspill/ntt/internal/fft"
	"github.com/bigspill/bigspill/ntt/internal/kernel"
)

// maxTerms is the most terms that a sum may have.
const maxTerms = fft.MaxTerms

// format is a way to cut numbers into coefficients and put them together again.
type format struct {
	kernel.Format
	capacity int64 // see plan.go

	once    sync.Once
	radix   kernel.MixedRadix // but for the diagonal of its factors
	weights [kernel.MaxPrimes]uint64
	carry   [2]uint64 // K
}

// wordsIn takes a multiple of kernel.Granule.
func (f *format) wordsIn(coefficients int64) int64 { return coefficients / 8 * int64(f.Bytes) }

func (f *format) coefficientsIn(words int64) int64 { return ceilDiv(8*words, int64(f.Bytes)) }

// holds reports whether the bound holds for shorter factors of so many words in
// all. Each term may round its count of coefficients up.
func (f *format) holds(overlap int64) bool {
	return overlap <= f.wordsIn(f.capacity-maxTerms)
}

// build computes the constants of Garner's step, once. With P_i = p_0⋯p_(i−1),
// digit i is (r_i − Σ v_j·P_j)/P_i modulo p_i.
func (f *format) build(fields []*field) {
	f.once.Do(func() {
		for i, field := range fields {
			field.build()
			f.radix.Moduli[i] = field.Modulus
			places := []uint64{1}
			for j := range i {
				places = append(places, field.Mul(places[j], prime(j)))
			}
			inverse := field.Invert(places[i])
			for j := range i {
				f.radix.Factors[i][j] = field.encode(field.P - field.Mul(places[j], inverse))
			}
			// Packing both factors and multiplying them divided by the radix three times.
			f.weights[i] = field.Mul(inverse, field.Pow(2, 3*uint64(field.set.Radix)))
		}
		if len(fields) > 1 {
			f.chooseOffsets()
		}
	})
}

// chooseOffsets starts from the least offsets allowed, and raises the two lowest
// to reach the next multiple of 2^b − 1.
func (f *format) chooseOffsets() {
	word := func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
	offsets, top := &f.radix.Offsets, f.Primes-1
	offsets[top] = prime(top) / 2
	bias := word(offsets[top])
	for i := top - 1; i >= 0; i-- {
		offsets[i] = 2 * prime(i)
		bias.Mul(bias, word(prime(i))).Add(bias, word(offsets[i]))
	}
	ones := new(big.Int).Lsh(word(1), 8*uint(f.Bytes))
	k, gap := new(big.Int).DivMod(bias.Neg(bias), ones.Sub(ones, word(1)), new(big.Int))
	second, first := new(big.Int).QuoRem(gap, word(prime(0)), new(big.Int))
	offsets[0] += first.Uint64()
	offsets[1] += second.Uint64()
	high, low := new(big.Int).QuoRem(k.Neg(k), new(big.Int).Lsh(word(1), 64), new(big.Int))
	f.carry = [2]uint64{low.Uint64(), high.Uint64()}
}

// mixedRadix also takes out the factor 2^log that the inverse transform leaves.
func (f *format) mixedRadix(fields []*field, log int) kernel.MixedRadix {
	radix := f.radix
	for i, field := range fields {
		radix.Factors[i][i] = field.encode(field.Mul(f.weights[i], field.P-field.P>>log))
	}
	return radix
}

// pack fills dst with the residues of src, followed by zeros.
func (w *walker) pack(dst, src []uint64) {
	f, m := w.format, &w.field.Modulus
	whole := min(len(dst), len(src)/f.Bytes*kernel.Granule)
	if whole > 0 {
		f.Pack(m, dst[:whole], src)
	}
	dst, src = dst[whole:], src[f.wordsIn(int64(whole)):]
	if len(dst) > 0 && len(src) > 0 {
		padded := w.spare[:f.Bytes]
		clear(padded[copy(padded, src):])
		f.Pack(m, dst[:kernel.Granule], padded)
		dst = dst[kernel.Granule:]
	}
	clear(dst)
}
