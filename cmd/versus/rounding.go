package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/mpfr"
	"github.com/bigspill/bigspill/cmd/versus/internal/rounding"
)

type roundingOptions struct {
	options
	cases uint64
	bits  int64
	list  bool
}

func roundingCommand() *cobra.Command {
	cmd := oracleCommand(rounding.Functions(), func(f rounding.Function) string { return f.Name }, roundingOptions.compare)
	cmd.Use, cmd.Short = "rounding [FUNCTION]...", "Compare every bit of the real functions with MPFR's, on seeded arguments"
	return cmd
}

// oracleCommand checks the functions that its arguments name, or else all.
func oracleCommand[F any](
	all []F, nameOf func(F) string, check func(roundingOptions, *apnum.Engine, F, io.Writer) error,
) *cobra.Command {
	o := roundingOptions{options: options{threads: 1}}
	cmd := &cobra.Command{
		RunE: func(cmd *cobra.Command, names []string) (err error) {
			functions, err := byNames(all, nameOf, names)
			if err != nil {
				return err
			}
			if o.bits < 2 {
				return errors.New("--bits must be at least 2")
			}
			engines, err := o.openEngines(cmd.Context())
			if err != nil {
				return err
			}
			for _, f := range functions {
				err = errors.Join(err, check(o, engines[0], f, cmd.OutOrStdout()))
			}
			return errors.Join(err, engines[0].Close())
		},
	}
	flags := cmd.Flags()
	flags.Uint64Var(&o.cases, "cases", 10000, "for each function")
	flags.Int64Var(&o.bits, "bits", 10000, "the highest precision")
	flags.BoolVar(&o.list, "list", false, "print each case with the peer's answer, as test data")
	flags.StringToStringVar(&o.settings, "set", map[string]string{}, "bigspill's settings")
	return cmd
}

// byNames returns those of all that are named, or all if none is.
func byNames[F any](all []F, nameOf func(F) string, names []string) ([]F, error) {
	if len(names) == 0 {
		return all, nil
	}
	var chosen []F
	for _, name := range names {
		i := slices.IndexFunc(all, func(f F) bool { return strings.EqualFold(nameOf(f), name) })
		if i < 0 {
			var known []string
			for _, f := range all {
				known = append(known, nameOf(f))
			}
			return nil, fmt.Errorf("%q is none of %s", name, strings.Join(known, ", "))
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

// compare stops at a function's first difference.
func (o roundingOptions) compare(eng *apnum.Engine, f rounding.Function, out io.Writer) (err error) {
	seen := map[mpfr.Outcome]int{}
	for i := uint64(0); i < o.cases && err == nil; i++ {
		c := f.Case(i, o.bits)
		seen[c.Outcome]++
		if err = c.Check(eng); err == nil && o.list {
			_, err = fmt.Fprintln(out, c)
		}
	}
	if err == nil && !o.list {
		_, err = fmt.Fprintf(out, "%-8s all %d agree: %d rounded, %d exact, %d out of range, %d undefined\n", f.Name, o.cases,
			seen[mpfr.Rounded], seen[mpfr.Exact], seen[mpfr.Overflow]+seen[mpfr.Underflow], seen[mpfr.Undefined])
	}
	return err
}
