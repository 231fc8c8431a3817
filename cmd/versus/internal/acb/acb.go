// Package acb calls the complex functions of Arb 2, at whatever precision makes
// each part of the result accurate.
package acb

/*
#cgo flint3 CFLAGS: -DTAGGED_FLINT3
#cgo !flint3 LDFLAGS: -lflint-arb
#cgo LDFLAGS: -lflint -lmpfr -lgmp
#include "../arb/headers.h"
#include <stdlib.h>
#include <string.h>

#define IS(function) (strcmp(name, function) == 0)
#define UNARY(function, f) if IS(function) { f(r, z, p); return; }
#define BINARY(function, f) if IS(function) { f(r, z, w, p); return; }

static void apply(const char *name, acb_t r, const acb_t z, const acb_t w, slong p) {
	BINARY("Add", acb_add) BINARY("Sub", acb_sub) BINARY("Mul", acb_mul) BINARY("Quo", acb_div)
	BINARY("Pow", acb_pow) BINARY("PowInt", acb_pow) BINARY("AGM", acb_agm)
	UNARY("Sqr", acb_sqr) UNARY("Inv", acb_inv) UNARY("Sqrt", acb_sqrt) UNARY("Exp", acb_exp) UNARY("Log", acb_log)
	UNARY("Sin", acb_sin) UNARY("Cos", acb_cos) UNARY("Tan", acb_tan)
	UNARY("Sinh", acb_sinh) UNARY("Cosh", acb_cosh) UNARY("Tanh", acb_tanh)
	UNARY("Asin", acb_asin) UNARY("Acos", acb_acos) UNARY("Atan", acb_atan)
	UNARY("Asinh", acb_asinh) UNARY("Acosh", acb_acosh) UNARY("Atanh", acb_atanh)
	acb_zero(r);
	if IS("Abs") acb_abs(acb_realref(r), z, p);
	else if IS("Norm") { acb_conj(r, z); acb_mul(r, r, z, p); arb_zero(acb_imagref(r)); }
	else if IS("Root") { acb_inv(r, w, p); acb_pow(r, z, r, p); }
	else if IS("Polar") { acb_mul_onei(r, w); acb_exp(r, r, p); acb_mul(r, r, z, p); }
	else abort();
}

static void load(arb_t x, const char *hex, slong exponent) {
	fmpz_t mantissa;
	fmpz_init(mantissa);
	fmpz_set_str(mantissa, hex, 16);
	arb_set_fmpz(x, mantissa);
	arb_mul_2exp_si(x, x, exponent);
	fmpz_clear(mantissa);
}

// store rounds the midpoint. It returns NULL if the exponent is beyond 2^61.
static char *store(const arb_t x, slong p, slong *exponent) {
	fmpz_t m, e;
	arf_t mid;
	fmpz_init(m), fmpz_init(e), arf_init(mid);
	arf_set_round(mid, arb_midref(x), p, ARF_RND_NEAR);
	arf_get_fmpz_2exp(m, e, mid);
	*exponent = fmpz_get_si(e);
	char *hex = fmpz_bits(e) > 61 ? NULL : fmpz_get_str(NULL, 16, m);
	fmpz_clear(m), fmpz_clear(e), arf_clear(mid);
	return hex;
}

static arb_ptr part(acb_ptr z, int i) { return i ? acb_imagref(z) : acb_realref(z); }
*/
import "C"

import (
	"math/big"
	"unsafe"

	"github.com/bigspill/bigspill/cmd/versus/internal/mpfr"
)

// A Number is a real and an imaginary part.
type Number [2]mpfr.Number

// An Outcome says what Arb could tell of a result.
type Outcome int

// The outcomes.
const (
	Accurate  Outcome = iota // each part has the bits asked for
	NearZero                 // as Accurate, but for a part that Arb cannot tell from 0, which is given as 0
	Undefined                // or too vague to use
	OutOfRange
)

// Apply returns so many bits of the function with the given name in package
// apnum. It works with up to most bits.
func Apply(name string, z, w Number, bits, most int64) (result Number, outcome Outcome) {
	cName := C.CString(name)
	defer C.free(unsafe.Pointer(cName))
	all := C._acb_vec_init(3)
	defer C._acb_vec_clear(all, 3)
	slots := unsafe.Slice(all, 3)
	r := &slots[0]
	load(&slots[1], z)
	load(&slots[2], w)
	accurate := func(i int) bool { return int64(C.arb_rel_accuracy_bits(C.part(r, C.int(i)))) > bits }
	for p := bits + 32; ; p = min(4*p, most) {
		if C.apply(cName, r, &slots[1], &slots[2], C.slong(p)); p >= most || accurate(0) && accurate(1) {
			break
		}
	}
	for i := range result {
		x := C.part(r, C.int(i))
		switch {
		case accurate(i):
		case C.arb_is_finite(x) != 0 && C.arb_contains_zero(x) != 0 && accurate(1-i):
			C.arb_zero(x)
			outcome = NearZero
		default:
			return Number{}, Undefined
		}
		var inRange bool
		if result[i], inRange = store(x, bits); !inRange {
			return Number{}, OutOfRange
		}
	}
	return result, outcome
}

func load(z C.acb_ptr, value Number) {
	for i, x := range value {
		hex := C.CString(x.Mantissa.Text(16))
		C.load(C.part(z, C.int(i)), hex, C.slong(x.Exponent))
		C.free(unsafe.Pointer(hex))
	}
}

func store(x C.arb_ptr, bits int64) (_ mpfr.Number, inRange bool) {
	var exponent C.slong
	hex := C.store(x, C.slong(bits), &exponent)
	if hex == nil {
		return mpfr.Number{}, false
	}
	defer C.flint_free(unsafe.Pointer(hex))
	mantissa, _ := new(big.Int).SetString(C.GoString(hex), 16)
	return mpfr.New(mantissa, int64(exponent)), true
}
