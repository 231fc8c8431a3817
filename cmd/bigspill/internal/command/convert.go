package command

import (
	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/digits"
	"github.com/bigspill/bigspill/cmd/internal/count"
)

func (s *session) convertCommand() *cobra.Command {
	var inBase, outBase int
	var blockPlaces count.Flag
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert a number from one file format to another",
		Long: `Convert a number from one file format to another. The extension names the format:
.spill is a number file, .hex is hexadecimal, .ycd is y-cruncher's, a final .lz4 is
compressed, and anything else is decimal. A name of - is standard input or output.`,
		Example: `  bigspill convert b.spill b.txt
  bigspill convert n.hex n.txt.lz4
  echo '2^1000' | bc | bigspill convert - - --base 16`,
		Args: operands(2, 2),
		RunE: s.run(func(args []string) error {
			out, err := s.createRealOutput(args[1], outBase, blockPlaces)
			if err != nil {
				return err
			}
			defer out.discard()
			in, err := s.openInput(args[0], inBase)
			if err != nil {
				return err
			}
			defer in.close()
			return convert(in, out, outBase)
		}),
	}
	addInputBaseFlag(cmd, &inBase)
	addBaseFlag(cmd, &outBase, "base", "write text in this base, from 2 to 36")
	addYCDFlag(cmd, &blockPlaces)
	return cmd
}

// convert copies the digits to or from a .ycd file if it can, which keeps every one of
// them. Such a file stays in its base unless the name or a flag gives another.
func convert(in *input, out *output, base int) error {
	if out.ycd && base == 0 && in.base == 16 {
		out.base = 16
	}
	if out.binary || !out.ycd && (!in.ycd || out.base != in.base) {
		x, err := in.number()
		if err != nil {
			return err
		}
		return out.writeNumber(x)
	}
	n, err := in.digitsIn(out.base)
	switch {
	case err != nil:
		return err
	case !out.ycd:
		return out.writeLine(copyOf(n.Text()))
	case !digits.FitsYCD(n):
		return usagef("%s: %w; use another extension", in.name, digits.ErrNoYCD)
	}
	return out.writeBlocks(n)
}
