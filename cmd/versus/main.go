// Versus times bigspill and its peers in turn on the same input, checks that
// their answers agree, and prints a table of times and ratios.
//
// It needs Debian's libgmp-dev, libmpfr-dev and libflint-arb-dev to build, and
// for some peers pari-gp, libapfloat-java and a JDK to run. With the tag flint3
// it takes FLINT 3 in place of Arb.
package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
)

// contests is the table that the command line, the help and the tests share.
func contests() []contest {
	return append([]contest{
		mulContest, divContest, gcdContest, sqrtContest, printContest, parseContest,
		stepsContest, inPlaceContest, termsContest, modPowContest, lucasLehmerContest, productContest,
		factorialContest, binomialContest, fibContest, batchGCDContest,
		piContest, functionContest("Exp", apnum.Float.Exp), functionContest("Log", apnum.Float.Log),
		functionContest("Sin", apnum.Float.Sin), functionContest("Atan", apnum.Float.Atan),
		bernContest, multimodularContest, bernmodContest,
		tableContest, printedTableContest, eulerContest, polyContest, irregularContest, onePrimeContest,
	}, append(constantContests(), specialContests()...)...)
}

func main() {
	if err := rootCommand().Execute(); err != nil {
		fmt.Fprintln(os.Stderr, "versus:", err)
		os.Exit(1)
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "versus",
		Short: "Time bigspill and its peers in turn, and check that they agree",
		Example: `  versus mul 1e3 1e6 --peers gmp
  versus mul 1e4..1e7 --step 10 --peers none
  versus mul 1e2..1e8 --spill 256MiB --svg chart.svg`,
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	for _, c := range contests() {
		root.AddCommand(c.command())
	}
	root.AddCommand(roundingCommand(), complexCommand(), specialCommand(), specialTimesCommand(), beyondCommand(), reportCommand())
	return root
}

func (c contest) command() *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   c.name + " [N | FROM..TO]...",
		Short: c.about,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				args = c.sizes
			}
			return c.hold(cmd.Context(), o, args, cmd.OutOrStdout())
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&o.peers, "peers", nil, "none, or any of "+strings.Join(c.peerNames(), ", ")+" (default: each at the sizes where it is quick)")
	flags.IntVarP(&o.threads, "threads", "j", 1, "threads for everyone who can use them")
	flags.StringToStringVar(&o.settings, "set", map[string]string{}, "bigspill's settings, such as kernel=avx2,ramsize=64MiB")
	flags.StringVar(&o.spill, "spill", "", "enter bigspill a second time, with this Ramsize and Directio")
	flags.IntVar(&o.rounds, "rounds", 3, "the best of so many turns counts")
	flags.Float64Var(&o.step, "step", 100, "`percent` from one size to the next in FROM..TO")
	flags.StringVar(&o.chart, "svg", "", "draw the time divided by N in this `file`")
	return cmd
}
