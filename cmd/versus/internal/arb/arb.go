// Package arb calls the few functions of Arb 2, or of FLINT 3, that the contests need. Arb
// keeps its thread count and its caches by thread, so each call sets the count.
// Like bigspill's engine it may keep π between runs, except where π is the task.
package arb

/*
#cgo flint3 CFLAGS: -DTAGGED_FLINT3
#cgo !flint3 LDFLAGS: -lflint-arb
#cgo LDFLAGS: -lflint -lmpfr -lgmp
#include "headers.h"

static const char *version(void) { return flint_version; }

static void bernoulli(fmpq_t b, ulong k, int multimodular, int threads) {
	flint_set_num_threads(threads);
	if (multimodular)
		_bernoulli_fmpq_ui_multi_mod(fmpq_numref(b), fmpq_denref(b), k, 1.0);
	else
		bernoulli_fmpq_ui(b, k);
}

// Arb's own printing is used, as it runs on all the threads.
static char *pi(slong digits, int threads) {
	flint_set_num_threads(threads);
	arb_t x;
	arb_init(x);
	arb_const_pi(x, digits * 3.3219280949 + 64);
	char *text = arb_get_str(x, digits, ARB_STR_NO_RADIUS);
	arb_clear(x);
	flint_cleanup();
	return text;
}
*/
import "C"

import "unsafe"

// Version names the library that is linked.
func Version() string {
	flint := "FLINT " + C.GoString(C.version())
	if C.__FLINT_VERSION < 3 {
		return "Arb 2 on " + flint
	}
	return flint
}

// BernoulliMod returns B_k mod p by Harvey's own kernel.
func BernoulliMod(k, p uint64) uint64 {
	return uint64(C.bernoulli_mod_p_harvey(C.ulong(k), C.ulong(p)))
}

// A Rat is a fraction in C's memory.
type Rat struct{ q *C.fmpq }

// NewRat returns 0.
func NewRat() Rat { return Rat{C._fmpq_vec_init(1)} }

// Free gives back the memory of x.
func (x Rat) Free() { C._fmpq_vec_clear(x.q, 1) }

// Bernoulli sets x to B_k, by Arb's default method or its pure multimodular one.
func (x Rat) Bernoulli(k uint64, multimodular bool, threads int) {
	var pure C.int
	if multimodular {
		pure = 1
	}
	C.bernoulli(x.q, C.ulong(k), pure, C.int(threads))
}

// Hex returns x as numerator/denominator in base 16.
func (x Rat) Hex() string { return take(C.fmpq_get_str(nil, 16, x.q)) }

// Pi returns π rounded to so many significant digits.
func Pi(digits uint64, threads int) string { return take(C.pi(C.slong(digits), C.int(threads))) }

func take(text *C.char) string {
	defer C.flint_free(unsafe.Pointer(text))
	return C.GoString(text)
}
