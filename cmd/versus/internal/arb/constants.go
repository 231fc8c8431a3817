package arb

/*
#include "headers.h"

// The result is truncated to so many bits after the point. All caches are cleared,
// since the constant is the task.
static char *constant(int which, ulong n, slong bits, int threads) {
	flint_set_num_threads(threads);
	slong prec = bits + 64;
	arb_t x, y;
	arb_init(x);
	arb_init(y);
	switch (which) {
	case 0: arb_const_e(x, prec); break;
	case 1: arb_log_ui(x, n, prec); break;
	case 2: arb_zeta_ui(x, n, prec); break;
	case 3: arb_const_catalan(x, prec); break;
	case 4: arb_const_euler(x, prec); break;
	case 5:
		arb_one(x);
		arb_sqrt_ui(y, 2, prec);
		arb_agm(y, x, y, prec);
		arb_const_pi(x, prec);
		arb_div(x, x, y, prec);
	}
	arb_mul_2exp_si(x, x, bits);
	fmpz_t scaled;
	fmpz_init(scaled);
	arf_get_fmpz(scaled, arb_midref(x), ARF_RND_FLOOR);
	char *text = fmpz_get_str(NULL, 16, scaled);
	fmpz_clear(scaled);
	arb_clear(x);
	arb_clear(y);
	flint_cleanup();
	return text;
}
*/
import "C"

// A Constant is one that Arb can compute.
type Constant int

// The constants, in the order of the C code. Log and Zeta are of an integer.
const (
	E Constant = iota
	Log
	Zeta
	Catalan
	EulerGamma
	Lemniscate
)

// Hex returns the floor of the constant times 2^bits, in base 16.
func (c Constant) Hex(n uint64, bits int64, threads int) string {
	return take(C.constant(C.int(c), C.ulong(n), C.slong(bits), C.int(threads)))
}
