package command

import (
	"fmt"
	"io"
	"math"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/internal/count"
)

// mostDigits is the limit on a count of digits. It keeps their bits within a precision.
const mostDigits = 1 << 50

// A piRun is one use of the pi command.
type piRun struct {
	*longWork
	path, algorithm string
	base            int
	blockPlaces     count.Flag
}

func (s *session) piCommand() *cobra.Command {
	r := new(piRun)
	cmd := &cobra.Command{
		Use:   "pi DECIMALS",
		Short: "Print π to so many places",
		Long: `Print "3." and the first DECIMALS digits of π after the point. The last is not rounded.
A number file holds π correctly rounded, in binary, to the precision of those digits.`,
		Example: `  bigspill pi 50
  bigspill pi 1e9 --ramsize 256MiB -o pi.txt
  bigspill pi 1e11 --dry-run
  bigspill pi 1e11 --job pi.job -o pi.txt
  bigspill pi 1e6 --base 16 --algorithm gauss-legendre`,
		Args:              operands(1, 1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              s.run(func(args []string) error { return r.write(args[0]) }),
	}
	r.longWork = s.longWork(cmd).withInterval().withDryRun().withCheck()
	addOutputFlag(cmd, &r.path)
	addYCDFlag(cmd, &r.blockPlaces)
	addBaseFlag(cmd, &r.base, "base", "print in this base, from 2 to 36")
	addChoice(cmd, &r.algorithm, "algorithm", "how to compute",
		string(apnum.Chudnovsky), string(apnum.GaussLegendre), string(apnum.Borwein))
	return cmd
}

func (r *piRun) write(arg string) error {
	n, err := parseCount("DECIMALS", arg)
	if err != nil {
		return err
	}
	if n > mostDigits {
		return usagef("DECIMALS: %q is too large; give at most 2^50", arg)
	}
	out, err := r.createRealOutput(r.path, r.base, r.blockPlaces)
	if err != nil {
		return err
	}
	defer out.discard()
	r.applyCheck()
	digits := apnum.PiDigits{Count: int64(n), Base: out.base, Algorithm: apnum.PiAlgorithm(r.algorithm)}
	t := task{name: fmt.Sprintf("π to %d places in base %d by %s", n, out.base, r.algorithm), need: r.eng.EstimatePi(digits)}
	if out.binary {
		t.need = r.eng.EstimatePi(apnum.PiDigits{Count: digits.Count * 5 / 6, Base: 16, Algorithm: digits.Algorithm}) // hexadecimal takes no conversion
	}
	if r.dryRun {
		return r.printEstimate(t.need, []string{"digits", humanize.Comma(digits.Count + 1)})
	}
	if err := out.requireRoom(float64(n) * math.Log2(float64(out.base))); err != nil {
		return err
	}
	t.compute = func(eng *apnum.Engine, w io.Writer) error {
		if out.binary {
			return eng.PiBy(digits.Algorithm, apnum.Digits(digits.Count+1)).WriteBinary(w)
		}
		return endLine(w, func(w io.Writer) error { return eng.WritePi(w, digits) })
	}
	r.meter.Begin("pi")
	return r.perform(t, out.write)
}
