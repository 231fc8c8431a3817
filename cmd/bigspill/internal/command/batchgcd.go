package command

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
)

// A batchRun is one use of the batchgcd command.
type batchRun struct {
	*longWork
	path         string
	inBase, base int
}

func (s *session) batchGCDCommand() *cobra.Command {
	r := new(batchRun)
	cmd := &cobra.Command{
		Use:   "batchgcd FILE",
		Short: "Find the moduli in a list that share a factor",
		Long: `Read one modulus a line, and print "line<TAB>gcd" for each that shares a factor with another.
The gcd is that with the product of all the others, so a repeated modulus gives itself.
Blank lines and those that start with # are skipped. A FILE of - is standard input.`,
		Example: `  bigspill batchgcd moduli.txt
  for k in keys/*.pem; do openssl rsa -pubin -in "$k" -noout -modulus; done | bigspill batchgcd - --in-base 16
  bigspill batchgcd moduli.hex --ramsize 128MiB --job audit.job -o weak.txt`,
		Args: operands(1, 1),
		RunE: s.run(func(args []string) error { return r.audit(args[0]) }),
	}
	r.longWork = s.longWork(cmd).withInterval()
	cmd.Flags().StringVarP(&r.path, "output", "o", "-", "write to this `file`: hexadecimal if it ends in .hex, compressed if in .lz4")
	addInputBaseFlag(cmd, &r.inBase)
	addBaseFlag(cmd, &r.base, "base", "print each gcd in this base, from 2 to 36")
	return cmd
}

func (r *batchRun) audit(path string) error {
	if formatOf(r.path).binary {
		return usagef("the result is text, which the name %s contradicts; use another extension", r.path)
	}
	out, err := r.createOutput(r.path, r.base)
	if err != nil {
		return err
	}
	defer out.discard()
	moduli, err := r.readModuli(path, r.inBase)
	if err != nil {
		return err
	}
	defer moduli.release()

	// Beside what memory holds, there are ten levels of the tree, the list and a few products.
	const scratchPerByte, jobPerByte = 20, 5
	bytes := 8 * moduli.words.Span().Len()
	return r.perform(task{
		name: fmt.Sprintf("the batch GCD of %d lines with the hash %x", moduli.lines, moduli.hash.Sum128().Bytes()),
		need: apnum.Estimate{Scratch: max(scratchPerByte*bytes-r.eng.Config().Budget(), 0), JobDisk: jobPerByte * bytes},
		compute: func(eng *apnum.Engine, w io.Writer) error {
			line := int64(0)
			for gcd, err := range eng.BatchGCD(moduli.all(eng)) {
				if line++; err == nil {
					err = writeShared(w, line, gcd, out.base)
				}
				if gcd.Release(); err != nil {
					return err
				}
			}
			return nil
		},
	}, out.write)
}

// writeShared writes the row for a line, unless its GCD is 1.
func writeShared(w io.Writer, line int64, gcd apnum.Int, base int) error {
	if bits, err := gcd.BitLen(); bits <= 1 {
		return err
	}
	if _, err := fmt.Fprintf(w, "%d\t", line); err != nil {
		return err
	}
	return endLine(w, func(w io.Writer) error { return gcd.WriteText(w, base) })
}
