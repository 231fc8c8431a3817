package command

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/cmd/internal/count"
)

// A bernRun is one use of the bern command.
type bernRun struct {
	*longWork
	path            string
	method, crt     string
	modulus, digits count.Flag
	plus            bool
}

func (s *session) bernCommand() *cobra.Command {
	r := new(bernRun)
	cmd := &cobra.Command{
		Use:   "bern K|A..B",
		Short: "Compute the Bernoulli number B_K exactly",
		Long: `Compute the Bernoulli number B_K exactly, and print it as numerator/denominator.
The result is checked by independent means before it is shown.
For A..B, print one line "k<TAB>value" for each k from A to B.`,
		Example: `  bigspill bern 12
  bigspill bern 1e7 --ramsize 64MiB -o b.txt
  bigspill bern 1e8 --dry-run
  bigspill bern 1e8 --job b8.job -o b.txt
  bigspill bern 1e8 --mod 1000000007
  bigspill bern 1e18 --digits 20
  bigspill bern 0..1000 -o table.tsv`,
		Args:              operands(1, 1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              s.run(func(args []string) error { return r.dispatch(args[0]) }),
	}
	r.longWork = s.longWork(cmd).withDryRun()
	addOutputFlag(r.cmd, &r.path)
	r.addMethodFlags()
	flags := r.cmd.Flags()
	flags.Var(&r.modulus, "mod", "print only the residue modulo this `prime`")
	flags.Var(&r.digits, "digits", "print only so many significant digits")
	flags.BoolVar(&r.plus, "plus", false, "take B_1 as 1/2 rather than -1/2")
	return r.cmd
}

func (r *bernRun) addMethodFlags() {
	addChoice(r.cmd, &r.method, "method", "how to compute",
		string(bern.MethodAuto), string(bern.MethodMultimodular), string(bern.MethodZeta))
	addChoice(r.cmd, &r.crt, "crt", "how to join residues", string(bern.CRTTree), string(bern.CRTGCD))
}

func (r *bernRun) dispatch(arg string) error {
	for _, flag := range []string{"mod", "digits"} {
		if err := exclusive(r.cmd, flag, "method", "crt", "dry-run", "job"); err != nil {
			return err
		}
	}
	if err := exclusive(r.cmd, "mod", "digits"); err != nil {
		return err
	}
	if r.given("digits") && (r.digits < 1 || r.digits > 1<<50) {
		return usagef("--digits: %d is not allowed; give 1 to 2^50", r.digits)
	}
	if first, last, isRange := strings.Cut(arg, ".."); isRange {
		if r.given("job") {
			return usagef("--job is for a single index; drop it, or give K rather than A..B")
		}
		return r.table(first, last)
	}
	k, err := parseIndex("K", arg)
	switch {
	case err != nil:
		return err
	case r.dryRun:
		return r.estimate(k)
	case r.given("mod"), r.given("digits"):
		return r.glimpse(k)
	}
	return r.exact(k)
}

// parseIndex reads the index of a Bernoulli number.
func parseIndex(name, text string) (int64, error) {
	k, err := parseCount(name, text)
	if err == nil && k > math.MaxInt64 {
		err = usagef("%s: %q is too large; give less than 2^63", name, text)
	}
	return int64(k), err
}

func (r *bernRun) options() []bern.Option {
	return []bern.Option{bern.WithMethod(bern.Method(r.method)), bern.WithCRT(bern.CRT(r.crt))}
}

func (r *bernRun) exact(k int64) error {
	out, err := r.createOutput(r.path, 0)
	if err != nil {
		return err
	}
	defer out.discard()
	if err := out.requireRoom(leastBits(k)); err != nil {
		return err
	}
	need, err := r.need(k)
	if err != nil {
		return err
	}
	dir, err := r.chooseJob(fmt.Sprint("bern-", k), need)
	if err != nil {
		return err
	}
	return r.eng.Do(apnum.Step{Time: need.Time}, func(eng *apnum.Engine) error {
		if dir != "" && k != 0 && k%2 == 0 {
			return r.exactByJob(eng, k, dir, out)
		}
		b, err := bern.Number(eng, k, r.options()...)
		if err != nil {
			return err
		}
		return out.writeNumber(r.signed(k, b))
	})
}

// leastBits is a lower bound on the length of the numerator of B_k, since
// |B_k| > (k/2πe)^k for even k.
func leastBits(k int64) float64 {
	if k == 0 || k%2 == 1 {
		return 0
	}
	return float64(k) * math.Log2(float64(k)/(2*math.Pi*math.E))
}

// flips reports whether --plus changes the sign of B_k.
func (r *bernRun) flips(k int64) bool { return r.plus && k == 1 }

func (r *bernRun) signed(k int64, b apnum.Rat) apnum.Rat {
	if r.flips(k) {
		return b.Neg()
	}
	return b
}

// glimpse prints what --mod or --digits asks for.
func (r *bernRun) glimpse(k int64) error {
	out, err := r.createTextOutput(r.path, "the result of --mod or --digits")
	if err != nil {
		return err
	}
	defer out.discard()
	r.meter.Begin("compute")
	value, err := r.glimpseOf(k)
	if err != nil {
		return err
	}
	return out.writeLine(value)
}

// glimpseOf returns a function that writes the value.
func (r *bernRun) glimpseOf(k int64) (func(io.Writer) error, error) {
	if r.given("mod") {
		residue, err := bern.Mod(r.eng, k, uint64(r.modulus))
		if r.flips(k) {
			residue = uint64(r.modulus) - residue // which is not 0
		}
		return func(w io.Writer) error { return r.eng.Uint(residue).WriteText(w, 10) }, err
	}
	d, err := bern.Leading(r.eng, k, int64(r.digits))
	if r.flips(k) {
		d.Digits = d.Digits.Neg()
	}
	return d.WriteText, err
}

func (r *bernRun) estimate(k int64) error {
	e, err := bern.Plan(r.eng, k, r.options()...)
	if err != nil {
		return err
	}
	method := e.Method
	if 0 < e.Modular && e.Modular < 1 {
		method += fmt.Sprintf(" (%.0f%% of the bits from residues)", 100*e.Modular)
	}
	return r.printf("%s\n", table([][]string{
		{"digits", humanize.Comma(e.Digits)},
		{"method", method},
		{"time", fmt.Sprintf("%s with -j %d (%s of processor time)", roughly(e.Time), r.eng.Config().NProcessors, roughly(e.CPUTime))},
		{"memory", size(e.Memory)},
		r.diskRow(needOf(e)),
	}))
}
