package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A section is the commands behind one part of docs/performance.md.
type section struct {
	name  string
	lines []string
}

func sections() []section {
	each := func(names, rest string) (lines []string) {
		for name := range strings.FieldsSeq(names) {
			lines = append(lines, name+" "+rest)
		}
		return lines
	}
	return []section{
		{"multiplication", []string{"mul 1e1 1e2 1e3 1e4 1e5 1e6 1e7 --peers gmp,flint", "mul 1e3 1e4 1e5 1e6 1e7 -j 2 --peers flint"}},
		{"integers", append(each("div gcd print parse", "1e6 --peers gmp --rounds 1"),
			"factorial 1e7 --peers gmp", "binomial 1e8 --peers gmp", "fib 1e9 -j 2", "batchgcd 1e5 -j 2 --rounds 1")},
		{"short", []string{"steps", "inplace", "terms", "modpow 2048", "lucaslehmer", "product 1 2 4 10 40 100"}},
		{"bernoulli", []string{"bern 1e3 1e4 1e5 1e6 -j 2 --peers arb", "bernmod"}},
		{"around", []string{"table 2e4 -j 2", "printedtable 2e4 -j 2", "euler 1e5 -j 2", "polymul 1e6", "irregular --rounds 2", "oneprime --rounds 2"}},
		{"constants", append([]string{"pi 1e6 1e7 -j 2 --peers arb"}, each("e log2 zeta3 catalan eulergamma", "1e6 1e7 -j 2 --rounds 1")...)},
		{"functions", each("exp log sin", "1e2 1e6")},
		{"special", append(each("gammathird erfone besseljone", "1e6 -j 2 --rounds 1"), "specialtimes --digits 100", "specialtimes --digits 1e4 --rounds 1")},
		{"beyond", []string{"beyond"}},
	}
}

func reportCommand() *cobra.Command {
	name := func(s section) string { return s.name }
	return &cobra.Command{
		Use:   "report [SECTION]...",
		Short: "Measure everything in docs/performance.md, or some sections of it",
		RunE: func(cmd *cobra.Command, names []string) error {
			chosen, err := byNames(sections(), name, names)
			if err != nil {
				return err
			}
			for _, s := range chosen {
				for _, line := range s.lines {
					if _, err := fmt.Fprintf(cmd.OutOrStdout(), "\n$ versus %s\n", line); err != nil {
						return err
					}
					root := rootCommand()
					root.SetOut(cmd.OutOrStdout())
					root.SetArgs(slices.Collect(strings.FieldsSeq(line)))
					if err := root.ExecuteContext(cmd.Context()); err != nil {
						return err
					}
				}
			}
			return nil
		},
	}
}
