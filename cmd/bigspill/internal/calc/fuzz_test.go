package calc

import (
	"context"
	"errors"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func FuzzRun(f *testing.F) {
	for _, section := range table {
		for _, fn := range section.functions {
			f.Add("z = 1/3 - 2i; w = -pi; x = e; y = 0.5; q = -7/2; n = 12; m = 7; k = 3; b = 2; c = 1; from = 1; to = 4; " +
				strings.Replace(fn.usage, ", ...", "", 1))
		}
	}
	f.Fuzz(checkLine)
}

// TestRandomExpressions nests the usages of the table about awkward numbers,
// which the fuzzer's changes to bytes seldom do.
func TestRandomExpressions(t *testing.T) {
	var usages []string
	for _, section := range table {
		for _, fn := range section.functions {
			if fn.apply != nil {
				usages = append(usages, strings.Replace(fn.usage, ", ...", "", 1))
			}
		}
	}
	usages = append(usages, "prod(j, 1, 3, j + z)", "prod(j, n, 2, j/z)", "sum(j, n, 20, z^j/j!)", "sum(j, 1, 20, j/z)", "if(z, w, x)")
	leaves := strings.Fields("0 1 -1 2 7 -3 1/2 -7/3 i -i 2i 1+i pi -e 1e-30 1e30 1-1e-40 sqrt(2) 3^(10^15) exp(1e18) exp(-1e18)")
	operand := regexp.MustCompile(`\b[zwxyqnmkb]\b`)
	random := rand.New(rand.NewPCG(1, 0))
	var draw func(depth int) string
	draw = func(depth int) string {
		if random.IntN(depth+1) == 0 {
			return leaves[random.IntN(len(leaves))]
		}
		return operand.ReplaceAllStringFunc(usages[random.IntN(len(usages))], func(string) string { return "(" + draw(depth-1) + ")" })
	}
	for range 150 {
		line := draw(3)
		t.Run(line, func(t *testing.T) { checkLine(t, line) })
	}
}

// checkLine checks that any line ends in a result or in an error that is one line
// and points into the input. A result must read back as itself, and an inexact one
// must be what rounding a longer one gives.
func checkLine(t *testing.T, line string) {
	// Much that is valid takes long, and is then of no interest.
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	eng := open(ctx, t, config.Config{NProcessors: 1})
	got, err := evaluate(eng, 7, 10, line)
	switch {
	case err == nil:
	case strings.Contains(err.Error(), "internal error"), strings.Contains(err.Error(), "\n"), Column(err) > utf8.RuneCountInString(line)+1,
		errors.Is(err, apnum.ErrReleased), errors.Is(err, apnum.ErrPrecision), errors.Is(err, apnum.ErrWrongResult):
		t.Fatal(err)
	default:
		return
	}
	longer, err := evaluate(eng, 40, 10, line)
	if err != nil || got == "" || len(got) > 1000 {
		return
	}
	for i, short := range strings.Split(got, "; ") {
		long := strings.Split(longer, "; ")[i]
		if strings.Contains(long, "50000000000") || short == long && short[0] == '[' { // rounding twice may differ at a tie, and a list is no input
			continue
		}
		approx := ""
		if short != long {
			approx = "approx"
		}
		a, errA := evaluate(eng, 7, 10, approx+"("+short+")")
		b, errB := evaluate(eng, 7, 10, approx+"("+long+")")
		if ctx.Err() == nil && (errA != nil || errB != nil || a != b || approx == "" && a != short) {
			t.Fatalf("%s reads back as %s, %v, and %s as %s, %v", short, a, errA, long, b, errB)
		}
	}
}
