package main

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/cmd/versus/internal/gmp"
)

var factorialContest = contest{
	name: "factorial", about: "Compute N!",
	sizes: []string{"1e3", "1e4", "1e5", "1e6", "1e7"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		return intTrial(r, func() (apnum.Int, error) { return product.Factorial(eng, r.n) })
	},
	peers: []entrant{{"gmp", 0, func(r *ring) trial {
		return gmpTrial(r, func(z gmp.Int) { z.Factorial(r.n) })
	}}},
}

var binomialContest = contest{
	name: "binomial", about: "Compute N choose N/2",
	sizes: []string{"1e4", "1e5", "1e6", "1e7", "1e8"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		return intTrial(r, func() (apnum.Int, error) { return product.Binomial(eng, eng.Uint(r.n), eng.Uint(r.n/2)) })
	},
	peers: []entrant{{"gmp", 0, func(r *ring) trial {
		return gmpTrial(r, func(z gmp.Int) { z.Binomial(r.n, r.n/2) })
	}}},
}
