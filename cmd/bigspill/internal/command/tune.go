package command

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/tune"
)

func (s *session) tuneCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "tune",
		Short: "Measure the thresholds, Diskrate and Blocksize, and write them as an ini file",
		Long: `Measure the lengths from which each method of multiplication is the fastest, and
the rate and the best Blocksize of the scratch disk, and write them as an ini
file. It takes under two minutes. Run it on an idle machine, with the Kernel,
Scratch and Directio that you will use.`,
		Example: `  bigspill tune -o bigspill.ini
  bigspill tune --scratch /mnt/fast --directio >> ~/.config/bigspill/bigspill.ini`,
		Args:              operands(0, 0),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              s.run(func([]string) error { return s.tune(path) }),
	}
	cmd.Flags().StringVarP(&path, "output", "o", "-", "write to this `file`, replacing it")
	return cmd
}

func (s *session) tune(path string) error {
	out, err := s.createTextOutput(path, "an ini file")
	if err != nil {
		return err
	}
	defer out.discard()
	cfg, names, err := tune.Run(s.ctx, s.asked, s.meter.Update)
	if err != nil {
		return err
	}
	kernel := s.eng.Config().Kernel
	if slices.Contains(names, "Kernel") {
		kernel = cfg.Kernel
	}
	text := fmt.Sprintf("# Measured by bigspill tune, with Kernel=%s and Directio=%t.", kernel, cfg.Directio)
	for _, setting := range cfg.Settings() {
		if slices.Contains(names, setting.Name) {
			text += "\n" + setting.Name + "=" + setting.Value
		}
	}
	return out.writeString(text)
}
