// FLINT 3 has taken in Arb, whose headers used to lie outside its folder.
#include <gmp.h>
#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_poly.h>

#if __FLINT_VERSION >= 3
#ifndef TAGGED_FLINT3
#error "these are the headers of FLINT 3; build with -tags flint3"
#endif
#include <flint/nmod.h>
#include <flint/acb.h>
#include <flint/acb_elliptic.h>
#include <flint/acb_hypgeom.h>
#include <flint/arb_hypgeom.h>
#include <flint/bernoulli.h>
#else
#include <acb.h>
#include <acb_elliptic.h>
#include <acb_hypgeom.h>
#include <arb_hypgeom.h>
#include <bernoulli.h>
#endif
