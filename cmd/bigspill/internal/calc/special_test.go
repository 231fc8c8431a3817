package calc

import "testing"

// The values are mpmath's.
func TestSpecialFunctions(t *testing.T) {
	wantResults(t, 6, 10, map[string]string{
		"gamma(5); zeta(-11); zeta(-3, 1/3); legendre(5, 1/3); chebyt(3, 1/2 + i); beta(2, 1/3)": "24; 691/32760; -13/3240; 1/3; -7 - 4*i; 9/4",
		"binomial(1/2, 3); binomial(-1, -3); binomial(-3, -1); rising(i, 3); rising(3, -2)":      "1/16; 1; 0; -3 + i; 1/2",
		"gamma(1/3); gamma(1e15); erfc(1e6); besselj(0, 1e20); gamma(log2(32))":                  "2.67894; 1.17880e14565705518096741; 3.15935e-434294481910; 6.69801e-12; 24.0000",
		"zeta(1/2 + 14*i); lambertw(1); lambertw(-1/4, -1); binomial(pi, e); bessely(-3/2, 0)":   "0.0222411 - 0.103258*i; 0.567143; -2.15329; 1.90357; 0",
		"glaisher; khinchin; erfinv(erf(pi)); besselj(0, pi*1e50)*1e25":                          "1.28243; 2.68545; 3.14159; 0.318310",
		"gamma = 3; beta = 2; gamma + beta + gamma(4)":                                           "11",
		"contfrac(pi, 5); contfrac(-7/3, 10); contfrac(e, 0); contfrac(1 + pi/1e9, 2)":           "[3, 7, 15, 1, 292]; [-3, 1, 2]; []; [1, 318309886]",
		"bestappr(pi, 100); bestappr(-pi, 1e6); bestappr(2/3, 3); bestappr(0.3, 1)":              "311/99; -3126535/995207; 2/3; 0",
	})
}
