package command

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/bench"
	"github.com/bigspill/bigspill/cmd/internal/count"
	"github.com/bigspill/bigspill/config"
)

func (s *session) benchCommand() *cobra.Command {
	var asJSON bool
	limbs := count.Flag(1e6)
	cmd := &cobra.Command{
		Use:   "bench " + strings.Join(bench.Operations(), "|"),
		Short: "Time one operation on random numbers",
		Long: `Time one operation on random numbers of --limbs 64-bit words (div divides twice
that length by it, and print converts to decimal). The time is the best of at
least two runs, and the result is checked.`,
		Example: `  bigspill bench mul --limbs 1e6 -j 1
  bigspill bench mul --limbs 2^27 --ramsize 256MiB --directio --json`,
		Args:      operands(1, 1),
		ValidArgs: bench.Operations(),
		RunE:      s.run(func(args []string) error { return s.bench(args[0], uint64(limbs), asJSON) }),
	}
	cmd.Flags().Var(&limbs, "limbs", "length of the operands")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON object")
	return cmd
}

// A benchReport is what "bench --json" prints.
type benchReport struct {
	Operation string `json:"operation"`
	Limbs     uint64 `json:"limbs"`
	bench.Result
	Checked  bool            `json:"checked"`
	Multiply config.Multiply `json:"multiply"`
	conditions
}

func (s *session) bench(operation string, limbs uint64, asJSON bool) error {
	if !slices.Contains(bench.Operations(), operation) {
		return usagef("operation %w", notOneOf(operation, bench.Operations()))
	}
	if limbs < 1 || limbs > 1<<50 {
		return usagef("--limbs: %d is not allowed; give 1 to 2^50", limbs)
	}
	result, err := bench.Run(s.eng, operation, int64(limbs), s.meter.Begin)
	if err != nil {
		return err
	}
	cfg := s.eng.Config()
	if asJSON {
		return json.NewEncoder(s.standardOutput()).Encode(benchReport{operation, limbs, result, true, cfg.Multiply, conditionsOf(cfg)})
	}
	traffic := ""
	if moved := result.DiskRead + result.DiskWritten; moved > 0 {
		traffic = fmt.Sprintf(", %s to and from disk", size(moved))
	}
	return s.printf("%s of %d limbs: %.4g s, %.1f ns a limb%s (best of %d, checked; -j %d, kernel %s)\n",
		operation, limbs, result.Seconds, 1e9*result.Seconds/float64(limbs), traffic, result.Runs, cfg.NProcessors, cfg.Kernel)
}
