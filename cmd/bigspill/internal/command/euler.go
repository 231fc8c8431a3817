package command

import (
	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
)

var eulerNumbers = sequence{bern.JobEuler, eulerAsFraction, bern.EulerMod, bern.EulerLeading, bern.PlanEuler, bern.CreateEulerJob}

func eulerAsFraction(eng *apnum.Engine, k int64, opts ...bern.Option) (apnum.Rat, error) {
	e, err := bern.Euler(eng, k, opts...)
	defer e.Release()
	return e.Rat(), err
}

func (s *session) eulerCommand() *cobra.Command {
	r := &bernRun{sequence: eulerNumbers}
	cmd := &cobra.Command{
		Use:   "euler K",
		Short: "Compute the Euler number E_K exactly",
		Long: `Compute the Euler number E_K exactly. It is the coefficient of x^K/K! in 1/cosh x.
The result is checked by independent means before it is shown.`,
		Example: `  bigspill euler 10
  bigspill euler 1e6 --ramsize 40MiB -o e.txt
  bigspill euler 1e7 --dry-run
  bigspill euler 1e7 --job e7.job -o e.txt
  bigspill euler 1e18 --mod 1e18
  bigspill euler 1e18 --digits 20`,
		Args:              operands(1, 1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              s.run(func(args []string) error { return r.dispatch(args[0]) }),
	}
	r.addFlags(s, cmd)
	return cmd
}
