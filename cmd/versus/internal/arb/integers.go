package arb

/*
#include "headers.h"

static void product(fmpz_t z, const fmpz_t x, const fmpz_t y, int threads) {
	flint_set_num_threads(threads);
	fmpz_mul(z, x, y);
}
*/
import "C"

// An Int is a natural number in C's memory.
type Int struct{ z *C.fmpz }

// NewInt returns the number with these little-endian words.
func NewInt(words []uint64) Int {
	x := Int{C._fmpz_vec_init(1)}
	if len(words) > 0 {
		C.fmpz_set_ui_array(x.z, pointer(words), C.slong(len(words)))
	}
	return x
}

// Free gives back the memory of z.
func (z Int) Free() { C._fmpz_vec_clear(z.z, 1) }

// Mul sets z to x·y.
func (z Int) Mul(x, y Int, threads int) { C.product(z.z, x.z, y.z, C.int(threads)) }

// Words returns the limbs of z, which is not 0.
func (z Int) Words() []uint64 {
	words := make([]uint64, C.fmpz_size(z.z))
	C.fmpz_get_ui_array(pointer(words), C.slong(len(words)), z.z)
	return words
}
