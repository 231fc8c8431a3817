package special

import (
	"fmt"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

var byName = map[string]any{
	"gamma": Gamma, "loggamma": LogGamma, "digamma": Digamma, "polygamma": Polygamma, "beta": Beta, "binomial": Binomial,
	"rising": Rising, "gammainc": GammaInc, "betainc": BetaInc, "zeta": Zeta, "hurwitz": HurwitzZeta, "polylog": Polylog,
	"glaisher": Glaisher, "khinchin": Khinchin, "lambertw": LambertW, "hyp0f1": Hyp0F1, "hyp1f1": Hyp1F1, "hyp2f1": Hyp2F1,
	"hyperu": HyperU, "erf": Erf, "erfc": Erfc, "erfi": Erfi, "erfinv": ErfInv, "fresnels": FresnelS, "fresnelc": FresnelC,
	"ei": Ei, "expint": ExpInt, "li": Li, "si": Si, "ci": Ci, "shi": Shi, "chi": Chi, "airyai": AiryAi, "airybi": AiryBi,
	"besselj": BesselJ, "bessely": BesselY, "besseli": BesselI, "besselk": BesselK, "ellipk": EllipK, "ellipe": EllipE,
	"legendre": Legendre, "hermite": Hermite, "laguerre": Laguerre, "chebyt": ChebyT, "chebyu": ChebyU,
	"gegenbauer": Gegenbauer, "jacobip": JacobiP,
}

func apply(eng *apnum.Engine, name string, arguments ...Value) Value {
	var in []reflect.Value
	for _, x := range arguments {
		in = append(in, reflect.ValueOf(x))
	}
	if len(in) == 0 {
		in = append(in, reflect.ValueOf(eng))
	}
	return reflect.ValueOf(byName[name]).Call(in)[0].Interface().(Value)
}

// parse reads a fraction, or two with a comma for a complex one.
func parse(eng *apnum.Engine, text string) Value {
	re, im, isComplex := strings.Cut(text, ",")
	if isComplex {
		return parse(eng, re).WithImag(parse(eng, im))
	}
	return Of(eng, eng.ParseRat(re, 10))
}

// call reads a name and its arguments, as in "hyp0f1 1/2 3,4".
func call(eng *apnum.Engine, text string) Value {
	fields := strings.Fields(text)
	var arguments []Value
	for _, field := range fields[1:] {
		arguments = append(arguments, parse(eng, field))
	}
	return apply(eng, fields[0], arguments...)
}

// The table is the output of "versus special --cases 7 --bits 120 --list". The second engine
// keeps even short numbers in storage, where a reference that is dropped too soon shows.
func TestEveryBitAgreesWithArb(t *testing.T) {
	table, err := os.ReadFile("testdata/arb.txt")
	if err != nil {
		t.Fatal(err)
	}
	engines, seen := []*apnum.Engine{open(t, config.Config{}), open(t, config.Config{Memorythreshold: 1})}, map[string]int{}
	for line := range strings.Lines(string(table)) {
		question, want, _ := strings.Cut(strings.TrimSpace(line), " = ")
		fields := strings.Fields(question)
		p, _ := strconv.Atoi(fields[1])
		text := fields[0]
		for i := 2; i < len(fields); i += 2 {
			text += " " + fields[i] + "," + fields[i+1]
		}
		seen[fields[0]]++
		for _, eng := range engines[:1+seen[fields[0]]%2] {
			z := call(eng, text).Complex(apnum.Precision(p))
			re, reExponent := z.Real().MantExp()
			im, imExponent := z.Imag().MantExp()
			if got := fmt.Sprintf("%xp%d %xp%d", re, reExponent, im, imExponent); got != want {
				t.Errorf("%s: got %s, %v; want %s", question, got, z.Err(), want)
			}
		}
	}
	if len(seen) != len(byName) {
		t.Errorf("the table has %d of the %d functions", len(seen), len(byName))
	}
}
