package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/internal/bbp"
)

func bbpCommand() *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   "bbp FILE",
		Short: "Check a file of π by finding its last hexadecimal digits another way",
		Long: `Reads π from decimal text or a number file, and compares 15 hexadecimal digits
near its end with Bellard's formula. Any wrong decimal before them changes them.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			engines, err := o.openEngines(cmd.Context())
			if err != nil {
				return err
			}
			return errors.Join(checkPi(engines[0], args[0], cmd.OutOrStdout()), engines[0].Close())
		},
	}
	cmd.Flags().IntVarP(&o.threads, "threads", "j", 1, "threads")
	cmd.Flags().StringToStringVar(&o.settings, "set", map[string]string{}, "bigspill's settings")
	return cmd
}

func checkPi(eng *apnum.Engine, path string, out io.Writer) error {
	const unsureBits = 16 // at the end of a truncated or rounded number
	pi, err := readFloat(eng, path)
	if err != nil {
		return err
	}
	precision, err := pi.Precision()
	if err != nil || precision < 128 || precision == apnum.Exact {
		return errors.Join(err, fmt.Errorf("%s does not hold 40 digits of π", path))
	}
	skip := (int64(precision) - unsureBits - 64) &^ 3
	got, err := pi.Scaled(skip+64).Bits(0, 64).Uint64()
	if err != nil {
		return err
	}
	sum, err := bbp.Sum(skip, 1, eng.Parallel)
	if err != nil {
		return err
	}
	want := sum.Hi
	if gap := int64(got - want); gap < -2 || gap > 2 {
		return fmt.Errorf("from hexadecimal digit %d, %s has %015x, and π has %015x", skip/4+1, path, got>>4, want>>4)
	}
	_, err = fmt.Fprintf(out, "from hexadecimal digit %d, both have %015x\n", skip/4+1, want>>4)
	return err
}

func readFloat(eng *apnum.Engine, path string) (apnum.Float, error) {
	file, err := os.Open(path)
	if err != nil {
		return apnum.Float{}, err
	}
	n, err := eng.ReadNumber(file, 10)
	x, _ := n.(apnum.Float)
	return x, errors.Join(err, file.Close())
}
