package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/acb"
	"github.com/bigspill/bigspill/cmd/versus/internal/rounding"
)

func complexCommand() *cobra.Command {
	cmd := oracleCommand(rounding.ComplexFunctions(), func(f rounding.ComplexFunction) string { return f.Name }, roundingOptions.measure)
	cmd.Use, cmd.Short = "complex [FUNCTION]...", "Hold the complex functions to their error bounds against Arb, on seeded arguments"
	return cmd
}

// measure stops at the first result that is outside a function's bound.
func (o roundingOptions) measure(eng *apnum.Engine, f rounding.ComplexFunction, out io.Writer) error {
	var worst float64
	seen := map[acb.Outcome]int{}
	for i := range o.cases {
		c := f.Case(i, o.bits)
		seen[c.Outcome]++
		share, err := c.Check(eng)
		if worst = max(worst, share); err == nil && o.list && c.Outcome == acb.Accurate {
			_, err = fmt.Fprintln(out, c)
		}
		if err != nil {
			return err
		}
	}
	if o.list {
		return nil
	}
	_, err := fmt.Fprintf(out, "%-8s all %d within the bound, at most %.3f of it; not compared: %d out of range, %d undefined or unknown to Arb\n",
		f.Name, seen[acb.Accurate], worst, seen[acb.OutOfRange], seen[acb.Undefined])
	return err
}
