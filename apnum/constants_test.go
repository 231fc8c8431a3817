package apnum_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

// A knownConstant has its first 20 digits, and the 20 that end with its 30000th, from PARI.
type knownConstant struct {
	name       string
	compute    func(*apnum.Engine, apnum.Precision) apnum.Float
	start, end string
}

func zetaAt(n int64) func(*apnum.Engine, apnum.Precision) apnum.Float {
	return func(eng *apnum.Engine, p apnum.Precision) apnum.Float { return eng.Zeta(n, p) }
}

func logAt(n int64) func(*apnum.Engine, apnum.Precision) apnum.Float {
	return func(eng *apnum.Engine, p apnum.Precision) apnum.Float {
		return eng.Int(n).Ball().Log(p + 64).Float(p)
	}
}

var knownConstants = []knownConstant{
	{"pi", (*apnum.Engine).Pi, "31415926535897932384", "78260305009945108247"},
	{"e", (*apnum.Engine).E, "27182818284590452353", "78482826870187500302"},
	{"log 2", (*apnum.Engine).Ln2, "69314718055994530941", "37758825427143888566"},
	{"eulergamma", (*apnum.Engine).EulerGamma, "57721566490153286060", "60477095986213503261"},
	{"catalan", (*apnum.Engine).Catalan, "91596559417721901505", "96081880395930382503"},
	{"phi", (*apnum.Engine).Phi, "16180339887498948482", "46388594466066010764"},
	{"lemniscate", (*apnum.Engine).Lemniscate, "26220575542921198104", "61017293795677911493"},
	{"zeta(2)", zetaAt(2), "16449340668482264364", "49286865282621623942"},
	{"zeta(3)", zetaAt(3), "12020569031595942853", "52833675549677898086"},
	{"zeta(5)", zetaAt(5), "10369277551433699263", "24995361166169920645"},
	{"zeta(9)", zetaAt(9), "10020083928260822144", "01368461397932368883"},
	{"zeta(12)", zetaAt(12), "10002460865533080482", "33984807573276583162"},
	{"zeta(17)", zetaAt(17), "10000076371976378997", "50427575899106430133"},
	{"log 10", logAt(10), "23025850929940456840", "20218352739816588360"},
	{"log 1024", logAt(1024), "69314718055994530941", "37758825427143888566"},
	{"log 1009", logAt(1009), "69167150203536089564", "48310888876365459647"},
	{"log 999999999999999989", logAt(999999999999999989), "41446531673892822301", "79463483684462489491"},
}

// Borwein's method checks those with Bernoulli numbers, in each class of s modulo 4.
func TestZetaInTheMiddleBand(t *testing.T) {
	t.Parallel()
	eng := openEngine(t, nil).WithCheck()
	for _, s := range []int64{41, 43, 44, 201, 202, 203} {
		if err := eng.Zeta(s, 4000).Err(); err != nil {
			t.Errorf("zeta(%d): %v", s, err)
		}
	}
}

func TestConstantsAgainstPARI(t *testing.T) {
	t.Parallel()
	eng := openEngine(t, nil)
	for _, c := range knownConstants {
		digits, _ := c.compute(eng, apnum.Digits(30020)).Significand(30020, 10)
		if text := digits.String(); len(text) != 30020 || text[:20] != c.start || text[29980:30000] != c.end {
			t.Errorf("%s is wrong, %v", c.name, digits.Err())
		}
	}
}

// Under a check each constant comes from two formulas, and fails if their balls are apart.
func TestConstantsCheckThemselves(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		compute := rapid.OneOf(
			rapid.Map(rapid.SampledFrom(knownConstants), func(c knownConstant) func(*apnum.Engine, apnum.Precision) apnum.Float { return c.compute }),
			rapid.Map(rapid.Int64Range(2, 40), zetaAt), rapid.Map(rapid.Int64Range(2, 1<<60-1), logAt),
		).Draw(t, "constant")
		p := apnum.Precision(rapid.Int64Range(1, 500).Draw(t, "precision"))
		got, want := compute(eng.WithCheck(), p), compute(eng, p+300).WithPrecision(p)
		wantSameFloat(t, "the checked constant", got, want)
	})
}
