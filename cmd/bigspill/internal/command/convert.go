package command

import "github.com/spf13/cobra"

func (s *session) convertCommand() *cobra.Command {
	var inBase, outBase int
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert a number from one file format to another",
		Long: `Convert a number from one file format to another. The extension names the format:
.spill is a number file, .hex is hexadecimal, a final .lz4 is compressed, and
anything else is decimal. A name of - is standard input or output.`,
		Example: `  bigspill convert b.spill b.txt
  bigspill convert n.hex n.txt.lz4
  echo '2^1000' | bc | bigspill convert - - --base 16`,
		Args: operands(2, 2),
		RunE: s.run(func(args []string) error {
			out, err := s.createOutput(args[1], outBase)
			if err != nil {
				return err
			}
			defer out.discard()
			x, err := s.readNumber(args[0], inBase)
			if err != nil {
				return err
			}
			return out.writeNumber(x)
		}),
	}
	addInputBaseFlag(cmd, &inBase)
	addBaseFlag(cmd, &outBase, "base", "write text in this base, from 2 to 36")
	return cmd
}
