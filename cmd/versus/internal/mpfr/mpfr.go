// Package mpfr calls the real functions of MPFR, rounding to nearest, with the
// widest range of exponents. That range is also bigspill's.
package mpfr

/*
#cgo LDFLAGS: -lmpfr -lgmp
#include <mpfr.h>
#include <stdlib.h>
#include <string.h>

#define N MPFR_RNDN
#define WHEN(function) if (strcmp(name, function) == 0)

// MPFR 4.2.0 calls some roots of a power of two exact when n is large and negative.
static int root(mpfr_ptr z, mpfr_srcptr x, long n) {
	int inexact = mpfr_rootn_si(z, x, n, N);
	return inexact || (mpfr_min_prec(x) == 1 && (mpfr_get_exp(x) - 1) % n != 0);
}

// Whole numbers have as many bits as x, so these round only in the obvious sense.
static int whole(int (*f)(mpfr_ptr, mpfr_srcptr), mpfr_ptr z, mpfr_srcptr x) { f(z, x); return 0; }

static int apply(const char *name, mpfr_ptr z, mpfr_srcptr x, mpfr_srcptr y) {
	WHEN("Add") return mpfr_add(z, x, y, N);
	WHEN("Sub") return mpfr_sub(z, x, y, N);
	WHEN("Mul") return mpfr_mul(z, x, y, N);
	WHEN("Quo") return mpfr_div(z, x, y, N);
	WHEN("Fmod") return mpfr_fmod(z, x, y, N);
	WHEN("Pow") return mpfr_pow(z, x, y, N);
	WHEN("Atan2") return mpfr_atan2(z, x, y, N);
	WHEN("AGM") return mpfr_agm(z, x, y, N);
	WHEN("PowInt") return mpfr_pow_si(z, x, mpfr_get_si(y, N), N);
	WHEN("Root") return root(z, x, mpfr_get_si(y, N));
	WHEN("InvRoot") return root(z, x, -mpfr_get_si(y, N));
	WHEN("Inv") return mpfr_ui_div(z, 1, x, N);
	WHEN("Sqrt") return mpfr_sqrt(z, x, N);
	WHEN("Cbrt") return mpfr_cbrt(z, x, N);
	WHEN("Floor") return whole(mpfr_floor, z, x);
	WHEN("Ceil") return whole(mpfr_ceil, z, x);
	WHEN("Trunc") return whole(mpfr_trunc, z, x);
	WHEN("Round") return whole(mpfr_round, z, x);
	WHEN("Exp") return mpfr_exp(z, x, N);
	WHEN("Log") return mpfr_log(z, x, N);
	WHEN("Sin") return mpfr_sin(z, x, N);
	WHEN("Cos") return mpfr_cos(z, x, N);
	WHEN("Tan") return mpfr_tan(z, x, N);
	WHEN("Asin") return mpfr_asin(z, x, N);
	WHEN("Acos") return mpfr_acos(z, x, N);
	WHEN("Atan") return mpfr_atan(z, x, N);
	WHEN("Sinh") return mpfr_sinh(z, x, N);
	WHEN("Cosh") return mpfr_cosh(z, x, N);
	WHEN("Tanh") return mpfr_tanh(z, x, N);
	WHEN("Asinh") return mpfr_asinh(z, x, N);
	WHEN("Acosh") return mpfr_acosh(z, x, N);
	WHEN("Atanh") return mpfr_atanh(z, x, N);
	WHEN("Pi") return mpfr_const_pi(z, N);
	WHEN("Ln2") return mpfr_const_log2(z, N);
	WHEN("E") return mpfr_set_ui(z, 1, N), mpfr_exp(z, z, N);
	WHEN("Zeta") return mpfr_zeta_ui(z, mpfr_get_ui(y, N), N);
	abort();
}

typedef struct { mp_limb_t *limbs; long size, exponent; } number;

static void load(mpfr_ptr x, number n) {
	mpz_t mantissa;
	mpfr_init2(x, 64 * labs(n.size) + 1);
	mpfr_set_z_2exp(x, mpz_roinit_n(mantissa, n.limbs, n.size), n.exponent, N);
}

// The range and the flags belong to the thread, so one call does everything.
static number evaluate(const char *name, long precision, number first, number second, mp_limb_t *out, int *flags) {
	mpfr_set_emin(mpfr_get_emin_min());
	mpfr_set_emax(mpfr_get_emax_max());
	mpfr_t x, y, z;
	load(x, first);
	load(y, second);
	mpfr_init2(z, precision);
	mpfr_clear_flags();
	int inexact = apply(name, z, x, y);
	*flags = (mpfr_flags_save() & ~MPFR_FLAGS_INEXACT) | (inexact ? MPFR_FLAGS_INEXACT : 0);
	number result = {0};
	if (mpfr_regular_p(z)) {
		mpz_t mantissa;
		mpz_init(mantissa);
		result.exponent = mpfr_get_z_2exp(mantissa, z);
		result.size = mpz_sgn(mantissa) * (long)mpz_size(mantissa);
		memcpy(out, mpz_limbs_read(mantissa), sizeof *out * mpz_size(mantissa));
		mpz_clear(mantissa);
	}
	mpfr_clears(x, y, z, (mpfr_ptr)0);
	return result;
}
*/
import "C"

import (
	"fmt"
	"math/big"
	"runtime"
	"unsafe"
)

// A Number is Mantissa·2^Exponent, where the mantissa is odd or both are 0.
type Number struct {
	Mantissa *big.Int
	Exponent int64
}

// New returns mantissa·2^exponent.
func New(mantissa *big.Int, exponent int64) Number {
	if mantissa.Sign() == 0 {
		return Number{mantissa, 0}
	}
	twos := mantissa.TrailingZeroBits()
	return Number{new(big.Int).Rsh(mantissa, twos), exponent + int64(twos)}
}

// Int returns n.
func Int(n int64) Number { return New(big.NewInt(n), 0) }

// String returns the mantissa in hexadecimal, "p" and the exponent.
func (x Number) String() string { return fmt.Sprintf("%xp%d", x.Mantissa, x.Exponent) }

func (x Number) pinned(pinner *runtime.Pinner) C.number {
	words := append(x.Mantissa.Bits()[:len(x.Mantissa.Bits()):len(x.Mantissa.Bits())], 0) // GMP reads a limb even of 0
	pinner.Pin(&words[0])
	return C.number{(*C.mp_limb_t)(unsafe.Pointer(&words[0])), C.long(x.Mantissa.Sign() * (len(words) - 1)), C.long(x.Exponent)}
}

// An Outcome says how a result came about.
type Outcome string

// The outcomes. Only the first two have a number.
const (
	Exact     Outcome = "exact"
	Rounded   Outcome = "rounded"
	Undefined Outcome = "undefined"
	Overflow  Outcome = "overflow"
	Underflow Outcome = "underflow"
)

// Apply returns the function with the given name in package apnum, which must
// be one that is known here. It ignores the arguments that the function lacks.
func Apply(name string, precision int64, x, y Number) (Number, Outcome) {
	var pinner runtime.Pinner
	defer pinner.Unpin()
	cName := C.CString(name)
	defer C.free(unsafe.Pointer(cName))
	words := make([]big.Word, precision/64+1)
	var flags C.int
	z := C.evaluate(cName, C.long(precision), x.pinned(&pinner), y.pinned(&pinner), (*C.mp_limb_t)(unsafe.Pointer(&words[0])), &flags)
	mantissa := new(big.Int).SetBits(words)
	if z.size < 0 {
		mantissa.Neg(mantissa)
	}
	switch {
	case flags&(C.MPFR_FLAGS_NAN|C.MPFR_FLAGS_DIVBY0) != 0:
		return Int(0), Undefined
	case flags&C.MPFR_FLAGS_OVERFLOW != 0:
		return Int(0), Overflow
	case flags&C.MPFR_FLAGS_UNDERFLOW != 0:
		return Int(0), Underflow
	case flags&C.MPFR_FLAGS_INEXACT != 0:
		return New(mantissa, int64(z.exponent)), Rounded
	}
	return New(mantissa, int64(z.exponent)), Exact
}
