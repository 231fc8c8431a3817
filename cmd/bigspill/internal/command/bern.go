package command

import (
	"cmp"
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

// A bernRun is one use of the bern or the euler command.
type bernRun struct {
	*longWork
	sequence
	path            string
	method, crt     string
	modulus, digits count.Flag
	plus, even      bool
	numerator       bool
	denominator     bool
}

// A sequence is the library's functions for B_k or for E_k.
type sequence struct {
	kind      bern.JobKind
	number    func(*apnum.Engine, int64, ...bern.Option) (apnum.Rat, error)
	mod       func(*apnum.Engine, int64, uint64) (uint64, error)
	leading   func(*apnum.Engine, int64, int64) (bern.Decimal, error)
	plan      func(*apnum.Engine, int64, ...bern.Option) (bern.Estimate, error)
	createJob func(*apnum.Engine, string, int64, int, ...bern.Option) (*bern.Job, error)
}

var bernoulliNumbers = sequence{bern.JobBernoulli, bern.Number, bern.Mod, bern.Leading, bern.Plan, bern.CreateJob}

func (s *session) bernCommand() *cobra.Command {
	r := &bernRun{sequence: bernoulliNumbers}
	cmd := &cobra.Command{
		Use:   "bern K|A..B",
		Short: "Compute the Bernoulli number B_K exactly",
		Long: `Compute the Bernoulli number B_K exactly, and print it as numerator/denominator.
The result is checked by independent means before it is shown.
For A..B, print one line "k<TAB>value" for each k from A to B.
With --numerator, --denominator or --even, a range is a b-file for the OEIS.`,
		Example: `  bigspill bern 12
  bigspill bern 1e7 --ramsize 64MiB -o b.txt
  bigspill bern 1e8 --dry-run
  bigspill bern 1e8 --job b8.job -o b.txt
  bigspill bern 1e8 --mod 1000000007
  bigspill bern 1e18 --digits 20
  bigspill bern 0..1000 -o table.tsv
  bigspill bern 0..250 --even --numerator -o b000367.txt
  bigspill bern 0..40 --mod 37^2`,
		Args:              operands(1, 1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              s.run(func(args []string) error { return r.dispatch(args[0]) }),
	}
	r.addFlags(s, cmd)
	flags := cmd.Flags()
	flags.BoolVar(&r.numerator, "numerator", false, "print only the numerator")
	flags.BoolVar(&r.denominator, "denominator", false, "print only the denominator")
	flags.BoolVar(&r.even, "even", false, "for each n, print B_2n")
	flags.BoolVar(&r.plus, "plus", false, "take B_1 as 1/2 rather than -1/2")
	return r.cmd
}

// addFlags adds those that bern and euler share.
func (r *bernRun) addFlags(s *session, cmd *cobra.Command) {
	r.longWork = s.longWork(cmd).withDryRun()
	addOutputFlag(cmd, &r.path)
	r.addMethodFlags()
	cmd.Flags().Var(&r.modulus, "mod", "print only the residue modulo this `count`, which is below 2^64")
	cmd.Flags().Var(&r.digits, "digits", "print only so many significant digits")
}

func (r *bernRun) addMethodFlags() {
	addChoice(r.cmd, &r.method, "method", "how to compute",
		string(bern.MethodAuto), string(bern.MethodMultimodular), string(bern.MethodZeta))
	addChoice(r.cmd, &r.crt, "crt", "how to join residues", string(bern.CRTTree), string(bern.CRTGCD))
}

func (r *bernRun) dispatch(arg string) error {
	for _, flag := range []string{"mod", "digits"} {
		if err := exclusive(r.cmd, flag, "method", "crt", "dry-run", "job", "numerator", "denominator"); err != nil {
			return err
		}
	}
	if err := cmp.Or(exclusive(r.cmd, "mod", "digits"), exclusive(r.cmd, "denominator", "numerator", "method", "crt", "dry-run", "job")); err != nil {
		return err
	}
	if r.given("digits") && (r.digits < 1 || r.digits > 1<<50) {
		return usagef("--digits: %d is not allowed; give 1 to 2^50", r.digits)
	}
	if first, last, isRange := strings.Cut(arg, ".."); isRange {
		if r.kind == bern.JobEuler {
			return usagef("euler takes a single index; give K rather than A..B")
		} else if r.given("job") {
			return usagef("--job is for a single index; drop it, or give K rather than A..B")
		}
		return r.table(first, last)
	}
	k, err := r.parseRow("K", arg)
	k *= r.stride()
	switch {
	case err != nil:
		return err
	case r.dryRun:
		return r.estimate(k)
	case r.given("mod"), r.given("digits"):
		return r.glimpse(k)
	case r.denominator:
		return r.writeDenominator(k)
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

// stride returns the index of row 1.
func (r *bernRun) stride() int64 {
	if r.even {
		return 2
	}
	return 1
}

// parseRow reads an index, or under --even its half.
func (r *bernRun) parseRow(name, text string) (int64, error) {
	n, err := parseIndex(name, text)
	if err == nil && n > math.MaxInt64/r.stride() {
		err = usagef("%s: %q is too large for --even; give less than 2^62", name, text)
	}
	return n, err
}

func (r *bernRun) writeDenominator(k int64) error {
	out, err := r.createOutput(r.path, 0)
	if err != nil {
		return err
	}
	defer out.discard()
	d, err := bern.Denominator(r.eng, k)
	if err != nil {
		return err
	}
	return out.writeNumber(d)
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
	if err := out.requireRoom(leastBits(r.kind, k)); err != nil {
		return err
	}
	need, err := r.need(k)
	if err != nil {
		return err
	}
	dir, err := r.chooseJob(fmt.Sprint(r.cmd.Name(), "-", k), need)
	if err != nil {
		return err
	}
	return r.eng.Do(apnum.Step{Time: need.Time}, func(eng *apnum.Engine) error {
		if dir != "" && k != 0 && k%2 == 0 {
			return r.exactByJob(eng, k, dir, out)
		}
		b, err := r.number(eng, k, r.options()...)
		if err != nil {
			return err
		}
		return out.writeNumber(shown(r.signed(k, b), r.isWhole()))
	})
}

// leastBits is a lower bound on the length of the numerator of B_k or of E_k. For
// even k, |B_k| > (k/2πe)^k and |E_k| > (2k/πe)^k.
func leastBits(kind bern.JobKind, k int64) float64 {
	if k == 0 || k%2 == 1 {
		return 0
	} else if kind == bern.JobEuler {
		return float64(k) * math.Log2(2*float64(k)/(math.Pi*math.E))
	}
	return float64(k) * math.Log2(float64(k)/(2*math.Pi*math.E))
}

// isWhole reports whether the result is the numerator alone.
func (r *bernRun) isWhole() bool { return r.numerator || r.kind == bern.JobEuler }

// shown returns b, or its numerator.
func shown(b apnum.Rat, whole bool) apnum.Number {
	if whole {
		return b.Num()
	}
	return b
}

// flips reports whether --plus changes the sign of B_k.
func (r *bernRun) flips(k int64) bool { return r.plus && k == 1 }

func (r *bernRun) signed(k int64, b apnum.Rat) apnum.Rat {
	if r.flips(k) {
		return b.Neg()
	}
	return b
}

func (r *bernRun) signedResidue(k int64, residue uint64) uint64 {
	if r.flips(k) && residue != 0 {
		return uint64(r.modulus) - residue
	}
	return residue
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
		residue, err := r.mod(r.eng, k, uint64(r.modulus))
		return func(w io.Writer) error { return r.eng.Uint(r.signedResidue(k, residue)).WriteText(w, 10) }, err
	}
	d, err := r.leading(r.eng, k, int64(r.digits))
	if r.flips(k) {
		d.Digits = d.Digits.Neg()
	}
	return d.WriteText, err
}

func (r *bernRun) estimate(k int64) error {
	e, err := r.plan(r.eng, k, r.options()...)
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
		trafficRow(needOf(e)),
	}))
}
