package command

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern"
)

func (s *session) verifyCommand() *cobra.Command {
	var base int
	var index string
	var pi bool
	cmd := &cobra.Command{
		Use:   "verify FILE",
		Short: "Check that a file is intact, or that it holds a Bernoulli number or π",
		Long: `Check that a file is intact. With --bern, check that it holds B_K, whichever
program wrote it: its denominator, sign and leading digits, and its residues at
primes drawn at random. With --pi, check that every digit in it is π's, by
comparing its last bits with Bellard's formula. The exit status is 1 if the file fails.`,
		Example: `  bigspill verify b.spill
  bigspill verify pi.txt --pi
  echo 'print(bernfrac(1000))' | gp -q | bigspill verify - --bern 1000`,
		Args: operands(1, 1),
	}
	cmd.RunE = s.run(func(args []string) error {
		if err := exclusive(cmd, "pi", "bern"); err != nil {
			return err
		}
		if pi {
			return asVerdict(s.verifyPi(args[0], base))
		}
		if cmd.Flags().Changed("bern") {
			return asVerdict(s.verifyBernoulli(args[0], base, index))
		}
		return asVerdict(s.verifyFile(args[0], base))
	})
	cmd.Flags().StringVar(&index, "bern", "", "check that the number is B_`K`")
	cmd.Flags().BoolVar(&pi, "pi", false, "check that the number is π, to its last digit")
	addInputBaseFlag(cmd, &base)
	return cmd
}

// asVerdict gives a bad file the status of a failure. To other commands it is
// wrong input, but here it is the answer.
func asVerdict(err error) error {
	if errors.Is(err, apnum.ErrCorrupt) || errors.Is(err, apnum.ErrSyntax) {
		return errors.New(err.Error())
	}
	return err
}

func (s *session) verifyFile(path string, base int) error {
	in, err := s.openInput(path, base)
	if err != nil {
		return err
	}
	defer in.close()
	if in.direct {
		s.meter.Begin("read")
		_, err = s.eng.Inspect(in.name)
	} else {
		_, err = in.number()
	}
	if err != nil {
		return err
	}
	if in.binary {
		return s.printf("%s: intact; every checksum matches\n", in.name)
	}
	return s.printf("%s: a well-formed number, as %s; only a number file, --bern or --pi can show a changed digit\n", in.name, in.describe())
}

func (s *session) verifyBernoulli(path string, base int, index string) error {
	k, err := parseIndex("--bern", index)
	if err != nil {
		return err
	}
	x, err := s.readNumber(path, base)
	if err != nil {
		return err
	}
	var b apnum.Rat
	switch x := x.(type) {
	case apnum.Int:
		b = x.Rat()
	case apnum.Rat:
		b = x
	default:
		return fmt.Errorf("%w: the file holds no exact fraction", bern.ErrWrong)
	}
	s.meter.Begin("check")
	verdict, err := bern.Verify(s.eng, k, b.Num(), b.Denom())
	switch {
	case err != nil:
		return err
	case verdict.FalsePass == 0:
		return s.printf("B_%d is right; the chance of a false pass is 0\n", k)
	}
	return s.printf("B_%d is right in its denominator, sign, %d leading bits and residues at %d random primes; the chance of a false pass is at most %.1e\n",
		k, verdict.LeadingBits, len(verdict.Primes), verdict.FalsePass)
}
