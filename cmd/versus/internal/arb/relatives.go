package arb

/*
#include "headers.h"

static void table(fmpq *b, slong count, int threads) {
	flint_set_num_threads(threads);
	bernoulli_fmpq_vec_no_cache(b, 0, count);
}

static void euler(fmpq_t e, ulong k, int threads) {
	flint_set_num_threads(threads);
	arb_fmpz_euler_number_ui(fmpq_numref(e), k);
}

static void mul(ulong *z, const ulong *f, const ulong *g, slong n, ulong p) {
	nmod_t mod;
	nmod_init(&mod, p);
	_nmod_poly_mul(z, f, n, g, n, mod);
}

// The inverse of the sum of 2·u^j/(2j + 2)! has the coefficients (1 − 2j)·B_2j/(2j)!.
static void inverse(ulong *z, ulong *f, slong n, ulong p) {
	nmod_t mod;
	nmod_init(&mod, p);
	f[n - 1] = p - 2; // by Wilson's theorem
	for (slong j = n - 1; j > 0; j--)
		f[j - 1] = nmod_mul(f[j], nmod_mul(2 * j + 1, 2 * j + 2, mod), mod);
	_nmod_poly_inv_series(z, f, n, n, mod);
}
*/
import "C"

import "unsafe"

// A Table is fractions in C's memory.
type Table []C.fmpq

// NewTable returns B_0 to B_last.
func NewTable(last uint64, threads int) Table {
	first := C._fmpq_vec_init(C.slong(last + 1))
	C.table(first, C.slong(last+1), C.int(threads))
	return unsafe.Slice(first, last+1)
}

// At returns B_k, which belongs to the table.
func (t Table) At(k int) Rat { return Rat{&t[k]} }

// Free gives back the memory of t.
func (t Table) Free() { C._fmpq_vec_clear(unsafe.SliceData(t), C.slong(len(t))) }

// Decimal returns x as numerator/denominator.
func (x Rat) Decimal() string { return take(C.fmpq_get_str(nil, 10, x.q)) }

// Euler sets an integer x to the Euler number E_k.
func (x Rat) Euler(k uint64, threads int) { C.euler(x.q, C.ulong(k), C.int(threads)) }

func pointer(words []uint64) *C.ulong { return (*C.ulong)(&words[0]) }

// MulMod sets z to the product modulo p of two polynomials of equal length.
func MulMod(z, f, g []uint64, p uint64) {
	C.mul(pointer(z), pointer(f), pointer(g), C.slong(len(f)), C.ulong(p))
}

// IrregularIndices returns the even k ≤ p − 3 for which a prime p ≥ 5 divides B_k.
func IrregularIndices(p uint64) (indices []int64) {
	z, f := make([]uint64, p/2), make([]uint64, p/2)
	C.inverse(pointer(z), pointer(f), C.slong(len(f)), C.ulong(p))
	for j, c := range z {
		if c == 0 {
			indices = append(indices, 2*int64(j))
		}
	}
	return indices
}
