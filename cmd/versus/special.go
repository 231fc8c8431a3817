package main

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/internal/count"
	"github.com/bigspill/bigspill/cmd/versus/internal/acb"
	"github.com/bigspill/bigspill/cmd/versus/internal/specials"
)

func specialName(f specials.Function) string { return f.Name }

func specialCommand() *cobra.Command {
	cmd := oracleCommand(specials.Functions(), specialName, roundingOptions.agree)
	cmd.Use, cmd.Short = "special [FUNCTION]...", "Compare every bit of the special functions with Arb's, on seeded arguments"
	return cmd
}

// agree draws until it has compared enough cases, or has met a few that fail.
func (o roundingOptions) agree(eng *apnum.Engine, f specials.Function, out io.Writer) error {
	const mostFailures = 4
	var failures []error
	var agreed, drawn uint64
	for ; agreed < o.cases && len(failures) < mostFailures; drawn++ {
		c := f.Case(drawn, o.bits)
		err := c.Check(eng)
		if err == nil && c.Outcome == acb.Accurate {
			if agreed++; o.list {
				_, err = fmt.Fprintln(out, c)
			}
		}
		if err != nil {
			failures = append(failures, err)
		}
	}
	if len(failures) > 0 || o.list {
		return errors.Join(failures...)
	}
	_, err := fmt.Fprintf(out, "%-10s all %d agree; not compared: %d that Arb finds infinite, out of range or uncertain\n", f.Name, agreed, drawn-agreed)
	return err
}

// specialContests time three values that have fast series. Each run starts with empty caches.
func specialContests() (contests []contest) {
	for _, task := range [][3]string{{"gammathird", "gamma", "1/3"}, {"erfone", "erf", "1"}, {"besseljone", "besselj", "0 1"}} {
		f, _ := byNames(specials.Functions(), specialName, task[1:2])
		c := specialContest(f[0], task[2], true)
		c.name, c.about = task[0], fmt.Sprintf("Compute %s(%s) to N digits, without printing", task[1], strings.ReplaceAll(task[2], " ", ", "))
		contests = append(contests, c)
	}
	return contests
}

// specialContest has both sides make a ball, and compares half of its digits.
func specialContest(f specials.Function, arguments string, afresh bool) contest {
	const leastBits = 64 // with fewer, a ball may hold numbers whose halves round differently
	bits := func(r *ring) int64 { return max(int64(apnum.Digits(int64(r.n))), leastBits) }
	return contest{
		sizes: []string{"1e5", "1e6"},
		ours: func(r *ring, eng *apnum.Engine) trial {
			x := parseArguments(arguments, bits(r))
			v, z := f.Value(eng, x), apnum.Ball{}
			var text string
			var err error
			keep := func() { text, err = specials.Text(z.Complex(apnum.Precision(bits(r) / 2))) }
			if !afresh {
				return trial{
					run:    func() { z.Release(); z = v.Ball(apnum.Precision(bits(r))) },
					answer: func() (digest, error) { keep(); return digestText([]byte(text)), err },
				}
			}
			return trial{
				run: func() {
					var fresh *apnum.Engine
					if fresh, err = apnum.Open(eng.Context(), eng.Config()); err == nil {
						z = f.Value(fresh, x).Ball(apnum.Precision(bits(r)))
						keep()
						err = errors.Join(err, fresh.Close())
					}
				},
				answer: func() (digest, error) { return digestText([]byte(text)), err },
			}
		},
		peers: []entrant{{"arb", 0, func(r *ring) trial {
			call := acb.NewCall(f.Name, parseArguments(arguments, bits(r)))
			r.later(call.Close)
			call.Load(bits(r))
			acb.Reset(r.threads)
			var text string
			keep := func() {
				z, outcome := call.Rounded(bits(r)/2, bits(r))
				if text = ""; outcome == acb.Accurate || outcome == acb.NearZero {
					text = specials.TextOf(z)
				}
			}
			return trial{
				run: func() {
					if call.Run(bits(r), 1); afresh {
						keep()
						acb.Reset(r.threads)
					}
				},
				answer: func() (digest, error) { keep(); return digestText([]byte(text)), nil },
			}
		}}},
	}
}

// parseArguments reads real fractions. An x is a number near 0.7 with so many bits.
func parseArguments(text string, bits int64) (arguments []acb.Fraction) {
	for field := range strings.FieldsSeq(text) {
		x, ok := new(big.Rat).SetString(field)
		if !ok {
			unit := new(big.Int).Lsh(big.NewInt(1), uint(bits))
			x = new(big.Rat).SetFrac(new(big.Int).Rand(rand.New(rand.NewSource(1)), new(big.Int).Rsh(unit, 6)), unit)
			x.Add(x, big.NewRat(11, 16))
		}
		arguments = append(arguments, acb.Fraction{x, new(big.Rat)})
	}
	return arguments
}

func specialTimesCommand() *cobra.Command {
	o, digits := options{threads: 1}, count.Flag(100)
	cmd := &cobra.Command{
		Use:   "specialtimes [FUNCTION]...",
		Short: "Time the special functions beside Arb's, at a long argument and at 7/10, with warm caches",
		RunE: func(cmd *cobra.Command, names []string) (err error) {
			functions, err := byNames(specials.Functions(), specialName, names)
			if err != nil {
				return err
			}
			engines, err := o.openEngines(cmd.Context())
			if err != nil {
				return err
			}
			for _, f := range functions {
				err = errors.Join(err, o.timeSpecial(engines[0], f, uint64(digits), cmd.OutOrStdout()))
			}
			return errors.Join(err, engines[0].Close())
		},
	}
	cmd.Flags().Var(&digits, "digits", "of each result")
	cmd.Flags().IntVar(&o.rounds, "rounds", 3, "the best of so many turns counts")
	return cmd
}

// timeSpecial prints one row. The constants are timed with empty caches.
func (o options) timeSpecial(eng *apnum.Engine, f specials.Function, digits uint64, out io.Writer) error {
	row := fmt.Sprintf("| %-26s |", f.Name+"("+strings.ReplaceAll(f.Typical, " ", ", ")+")")
	for _, x := range []string{"x", "7/10"} {
		c := specialContest(f, strings.ReplaceAll(f.Typical, "x", x), f.Typical == "")
		seconds, err := bout([]entrant{{name: "bigspill", prepare: func(r *ring) trial { return c.ours(r, eng) }}, c.peers[0]}, digits, o)
		if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		row += fmt.Sprintf(" %9.1f µs | %9.1f µs | %5.2f |", 1e6*seconds[0], 1e6*seconds[1], seconds[0]/seconds[1])
	}
	_, err := fmt.Fprintln(out, row)
	return err
}
