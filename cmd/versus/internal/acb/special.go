package acb

/*
// GCC misjudges the size of the structures that Arb passes as arrays.
#cgo CFLAGS: -Wno-stringop-overread -Wno-stringop-overflow
#include "../arb/headers.h"
#include <stdlib.h>
#include <string.h>

#define F0(function, call) if (strcmp(name, function) == 0) { for (slong i = 0; i < repeats; i++) { call; } return; }
#define F1(function, f) F0(function, f(r, x, p))
#define F2(function, f) F0(function, f(r, x, x + 1, p))

static void binomial(acb_t r, const acb_t n, const acb_t k, slong p) {
	acb_t t;
	acb_init(t);
	acb_sub(t, n, k, p), acb_add_ui(t, t, 1, p), acb_rising(r, t, k, p);
	acb_add_ui(t, k, 1, p), acb_rgamma(t, t, p), acb_mul(r, r, t, p);
	acb_clear(t);
}

static void beta(acb_t r, const acb_t a, const acb_t b, slong p) {
	acb_t t;
	acb_init(t);
	acb_add(t, a, b, p), acb_rgamma(r, t, p);
	acb_gamma(t, a, p), acb_mul(r, r, t, p);
	acb_gamma(t, b, p), acb_mul(r, r, t, p);
	acb_clear(t);
}

static void lambert(acb_t r, const acb_t z, const acb_t k, slong p) {
	fmpz_t n;
	fmpz_init(n);
	arf_get_fmpz(n, arb_midref(acb_realref(k)), ARF_RND_NEAR);
	acb_lambertw(r, z, n, 0, p);
	fmpz_clear(n);
}

// Where both parameters are integers up to 0, mpmath ends the series, and acb_hypgeom_m does so only for some z.
static void kummer(acb_t r, acb_srcptr x, slong p) {
	if (acb_is_int(x) && acb_is_int(x + 1) && arb_is_nonpositive(acb_realref(x)) && arb_is_nonpositive(acb_realref(x + 1))) {
		acb_ptr lower = _acb_vec_init(2);
		acb_set(lower, x + 1), acb_one(lower + 1);
		acb_hypgeom_pfq_direct(r, x, 1, lower, 2, x + 2, -1, p);
		_acb_vec_clear(lower, 2);
	} else {
		acb_hypgeom_m(r, x, x + 1, x + 2, 0, p);
	}
}

static void legendre(acb_t r, const acb_t n, const acb_t z, slong p) {
	acb_t m;
	acb_init(m);
	acb_hypgeom_legendre_p(r, n, m, z, 0, p);
	acb_clear(m);
}

// Real arguments go to the real functions where Arb has faster ones.
#define REAL(function, f) if (acb_is_real(x)) F0(function, (f(acb_realref(r), acb_realref(x), p), arb_zero(acb_imagref(r))))

static void special(const char *name, acb_t r, acb_srcptr x, slong p, slong repeats) {
	REAL("gamma", arb_gamma) REAL("erf", arb_hypgeom_erf) REAL("erfc", arb_hypgeom_erfc) REAL("erfinv", arb_hypgeom_erfinv)
	F1("gamma", acb_gamma) F1("loggamma", acb_lgamma) F1("digamma", acb_digamma) F2("polygamma", acb_polygamma)
	F2("beta", beta) F2("binomial", binomial) F2("rising", acb_rising)
	F0("gammainc", acb_hypgeom_gamma_upper(r, x, x + 1, 0, p)) F0("betainc", acb_hypgeom_beta_lower(r, x, x + 1, x + 2, 0, p))
	F1("zeta", acb_zeta) F2("hurwitz", acb_hurwitz_zeta) F2("polylog", acb_polylog) F2("lambertw", lambert)
	F0("glaisher", (acb_zero(r), arb_const_glaisher(acb_realref(r), p))) F0("khinchin", (acb_zero(r), arb_const_khinchin(acb_realref(r), p)))
	F0("hyp0f1", acb_hypgeom_0f1(r, x, x + 1, 0, p)) F0("hyp1f1", kummer(r, x, p))
	F0("hyp2f1", acb_hypgeom_2f1(r, x, x + 1, x + 2, x + 3, 0, p)) F0("hyperu", acb_hypgeom_u(r, x, x + 1, x + 2, p))
	F1("erf", acb_hypgeom_erf) F1("erfc", acb_hypgeom_erfc) F1("erfi", acb_hypgeom_erfi)
	F0("fresnels", acb_hypgeom_fresnel(r, NULL, x, 1, p)) F0("fresnelc", acb_hypgeom_fresnel(NULL, r, x, 1, p))
	F1("ei", acb_hypgeom_ei) F2("expint", acb_hypgeom_expint) F0("li", acb_hypgeom_li(r, x, 0, p))
	F1("si", acb_hypgeom_si) F1("ci", acb_hypgeom_ci) F1("shi", acb_hypgeom_shi) F1("chi", acb_hypgeom_chi)
	F0("airyai", acb_hypgeom_airy(r, NULL, NULL, NULL, x, p)) F0("airybi", acb_hypgeom_airy(NULL, NULL, r, NULL, x, p))
	F2("besselj", acb_hypgeom_bessel_j) F2("bessely", acb_hypgeom_bessel_y) F2("besseli", acb_hypgeom_bessel_i) F2("besselk", acb_hypgeom_bessel_k)
	F1("ellipk", acb_elliptic_k) F1("ellipe", acb_elliptic_e)
	F2("legendre", legendre) F2("hermite", acb_hypgeom_hermite_h) F2("chebyt", acb_hypgeom_chebyshev_t) F2("chebyu", acb_hypgeom_chebyshev_u)
	F0("laguerre", acb_hypgeom_laguerre_l(r, x, x + 1, x + 2, p)) F0("gegenbauer", acb_hypgeom_gegenbauer_c(r, x, x + 1, x + 2, p))
	F0("jacobip", acb_hypgeom_jacobi_p(r, x, x + 1, x + 2, x + 3, p))
	acb_indeterminate(r);
}

static void gamma_of_fraction(acb_t r, slong n, ulong d, slong p) {
	fmpq_t q;
	fmpq_init(q);
	fmpq_set_si(q, n, d);
	acb_zero(r);
	arb_gamma_fmpq(acb_realref(r), q, p);
	fmpq_clear(q);
}

// A fraction that ends in binary is loaded exactly.
static void load_fraction(acb_t z, int imaginary, const char *hex, slong p) {
	arb_ptr x = imaginary ? acb_imagref(z) : acb_realref(z);
	fmpq_t q;
	fmpq_init(q);
	fmpq_set_str(q, hex, 16);
	arb_set_fmpq(x, q, FLINT_MAX(p, fmpz_bits(fmpq_numref(q))));
	fmpq_clear(q);
}

// rounds reports whether all of a part rounds alike, and then replaces it with that number.
static int rounds(acb_t z, int imaginary, slong bits, slong p) {
	arb_ptr x = imaginary ? acb_imagref(z) : acb_realref(z);
	arf_t low, high;
	arf_init(low), arf_init(high);
	arb_get_lbound_arf(low, x, 2 * p), arb_get_ubound_arf(high, x, 2 * p);
	arf_set_round(low, low, bits, ARF_RND_NEAR), arf_set_round(high, high, bits, ARF_RND_NEAR);
	int alike = arb_is_finite(x) && arf_equal(low, high);
	if (alike) arb_set_arf(x, low);
	arf_clear(low), arf_clear(high);
	return alike;
}

static arb_ptr part_of(acb_ptr z, int i) { return i ? acb_imagref(z) : acb_realref(z); }
*/
import "C"

import (
	"math/big"
	"runtime"
	"unsafe"
)

// A Fraction is an exact complex number.
type Fraction [2]*big.Rat

// A Call is a special function, by its name in the calculator, with its arguments.
type Call struct {
	name      *C.char
	slots     []C.acb_struct // the result, and then the arguments
	arguments []Fraction
}

// NewCall returns a call, which must be closed. Arb keeps its caches by thread, so the
// goroutine stays on one until then.
func NewCall(name string, arguments []Fraction) *Call {
	runtime.LockOSThread()
	n := len(arguments) + 2
	return &Call{C.CString(name), unsafe.Slice(C._acb_vec_init(C.slong(n)), n), arguments}
}

// Close frees the call.
func (c *Call) Close() {
	C._acb_vec_clear(&c.slots[0], C.slong(len(c.slots)))
	C.free(unsafe.Pointer(c.name))
	runtime.UnlockOSThread()
}

// Load rounds the arguments to p bits.
func (c *Call) Load(p int64) {
	for i, z := range c.arguments {
		for j, x := range z {
			hex := C.CString(x.Num().Text(16) + "/" + x.Denom().Text(16))
			C.load_fraction(&c.slots[i+1], C.int(j), hex, C.slong(p))
			C.free(unsafe.Pointer(hex))
		}
	}
}

// Run computes the function so many times with p bits. For Γ at a short fraction it uses
// Arb's function for fractions.
func (c *Call) Run(p int64, repeats int) {
	if x := c.arguments; C.GoString(c.name) == "gamma" && x[0][1].Sign() == 0 && !x[0][0].IsInt() && x[0][0].Num().BitLen() < 16 && x[0][0].Denom().BitLen() < 16 {
		for range repeats {
			C.gamma_of_fraction(&c.slots[0], C.slong(x[0][0].Num().Int64()), C.ulong(x[0][0].Denom().Int64()), C.slong(p))
		}
		return
	}
	C.special(c.name, &c.slots[0], &c.slots[1], C.slong(p), C.slong(repeats))
}

// Rounded returns the last result, which had p bits, with each part correctly rounded to fewer.
// The outcome is NearZero if one part is certain and the other may be 0.
func (c *Call) Rounded(bits, p int64) (result Number, outcome Outcome) {
	r := &c.slots[0]
	certain := [2]bool{C.rounds(r, 0, C.slong(bits), C.slong(p)) != 0, C.rounds(r, 1, C.slong(bits), C.slong(p)) != 0}
	for i := range result {
		x := C.part_of(r, C.int(i))
		if !certain[i] {
			if !certain[1-i] || C.arb_is_finite(x) == 0 || C.arb_contains_zero(x) == 0 || C.arb_is_zero(C.part_of(r, C.int(1-i))) != 0 {
				return Number{}, Undefined
			}
			C.arb_zero(x)
			outcome = NearZero
		}
		var inRange bool
		if result[i], inRange = store(x, bits); !inRange {
			return Number{}, OutOfRange
		}
	}
	return result, outcome
}

// Settle raises the precision, up to most bits, until both parts round correctly.
func (c *Call) Settle(bits, most int64) (Number, Outcome) {
	for p := bits + 64; ; p = min(3*p, most) {
		c.Load(p)
		c.Run(p, 1)
		if result, outcome := c.Rounded(bits, p); outcome == Accurate || outcome == OutOfRange || p == most {
			return result, outcome
		}
	}
}

// Reset clears Arb's caches, and sets its threads.
func Reset(threads int) {
	C.flint_cleanup()
	C.flint_set_num_threads(C.int(threads))
}
