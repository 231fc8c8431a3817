// Package specials holds the special functions to Arb's correctly rounded values, on seeded arguments.
package specials

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/special"
)

// A Function is one of package special, by its name in the calculator.
type Function struct {
	Name string
	// Typical are the arguments at which it is timed. An x stands for one of full length, or a short one.
	Typical string
	kinds   []kind // of argument to draw
	apply   func(eng *apnum.Engine, x []special.Value) special.Value
}

type value = special.Value

func of0(name string, f func(*apnum.Engine) value) Function {
	return Function{name, "", nil, func(eng *apnum.Engine, _ []value) value { return f(eng) }}
}

func of1(name string, f func(value) value, z kind) Function {
	return Function{name, "x", []kind{z}, func(_ *apnum.Engine, x []value) value { return f(x[0]) }}
}

func of2(name, typical string, f func(a, z value) value, a, z kind) Function {
	return Function{name, typical, []kind{a, z}, func(_ *apnum.Engine, x []value) value { return f(x[0], x[1]) }}
}

func of3(name, typical string, f func(a, b, z value) value, a, z kind) Function {
	return Function{name, typical, []kind{a, order, z}, func(_ *apnum.Engine, x []value) value { return f(x[0], x[1], x[2]) }}
}

func of4(name, typical string, f func(a, b, c, z value) value, a, z kind) Function {
	return Function{name, typical, []kind{a, order, order, z}, func(_ *apnum.Engine, x []value) value { return f(x[0], x[1], x[2], x[3]) }}
}

// Functions returns them all.
func Functions() []Function {
	return []Function{
		of1("gamma", special.Gamma, nearGammaPoints),
		of1("loggamma", special.LogGamma, nearGammaPoints),
		of1("digamma", special.Digamma, nearGammaPoints),
		of2("polygamma", "2 x", special.Polygamma, natural, shift),
		of2("beta", "1/5 x", special.Beta, nearGammaPoints, order),
		of2("binomial", "x 1/5", special.Binomial, nearGammaPoints, order),
		of2("rising", "x 1/5", special.Rising, nearGammaPoints, order),
		of2("gammainc", "1/4 x", special.GammaInc, order, confluent(1, 1)),
		of3("betainc", "1/4 3/8 x", special.BetaInc, order, gauss),
		of1("zeta", special.Zeta, nearZetaPoints),
		of2("hurwitz", "x 5/4", special.HurwitzZeta, order, shift),
		of2("polylog", "2 x", special.Polylog, order, gauss),
		of0("glaisher", special.Glaisher),
		of0("khinchin", special.Khinchin),
		of2("lambertw", "x 0", special.LambertW, lambert, branch),
		of2("hyp0f1", "5/4 x", special.Hyp0F1, order, confluent(4, 0.5)),
		of3("hyp1f1", "1/4 11/8 x", special.Hyp1F1, order, confluent(1, 1)),
		of4("hyp2f1", "1/4 3/8 3/2 x", special.Hyp2F1, order, gauss),
		of3("hyperu", "1/4 11/8 x", special.HyperU, order, confluent(1, 1)),
		of1("erf", special.Erf, confluent(1, 2)),
		of1("erfc", special.Erfc, confluent(1, 2)),
		of1("erfi", special.Erfi, confluent(1, 2)),
		of1("erfinv", special.ErfInv, probability),
		of1("fresnels", special.FresnelS, confluent(1.57, 2)),
		of1("fresnelc", special.FresnelC, confluent(1.57, 2)),
		of1("ei", special.Ei, confluent(1, 1, 0.37250741078136663)),
		of2("expint", "2 x", special.ExpInt, order, confluent(1, 1)),
		of1("li", special.Li, confluent(1, 0.02, 1, 1.4513692348833811)),
		of1("si", special.Si, confluent(1, 1)),
		of1("ci", special.Ci, confluent(1, 1, 0.6165054856207162)),
		of1("shi", special.Shi, confluent(1, 1)),
		of1("chi", special.Chi, confluent(1, 1, 0.5238225713898644)),
		of1("airyai", special.AiryAi, confluent(1.33, 1.5, -2.338107410459767)),
		of1("airybi", special.AiryBi, confluent(1.33, 1.5, -1.173713222709128)),
		of2("besselj", "0 x", special.BesselJ, order, confluent(2, 1, 2.404825557695773)),
		of2("bessely", "0 x", special.BesselY, order, confluent(2, 1, 0.8935769662791675)),
		of2("besseli", "0 x", special.BesselI, order, confluent(2, 1)),
		of2("besselk", "0 x", special.BesselK, order, confluent(2, 1)),
		of1("ellipk", special.EllipK, gauss),
		of1("ellipe", special.EllipE, gauss),
		of2("legendre", "50 x", special.Legendre, degree, cosine),
		of2("hermite", "50 x", special.Hermite, degree, confluent(1, 2)),
		of3("laguerre", "50 1/4 x", special.Laguerre, degree, confluent(1, 1)),
		of2("chebyt", "50 x", special.ChebyT, degree, cosine),
		of2("chebyu", "50 x", special.ChebyU, degree, cosine),
		of3("gegenbauer", "50 1/4 x", special.Gegenbauer, degree, cosine),
		of4("jacobip", "50 1/4 3/8 x", special.JacobiP, degree, cosine),
	}
}
