package command

import (
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bigspill/bigspill/config"
)

// everyday names the settings that every command's help shows, with the word
// for their values. "bigspill config --help" shows them all.
var everyday = map[string]string{
	"ramsize": "size", "nprocessors": "count", "scratch": "dir",
	"directio": "bool", "kernel": "name", "multiply": "name",
}

func (s *session) addGlobalFlags(root *cobra.Command) {
	root.SetGlobalNormalizationFunc(normalizeFlag)
	flags := root.PersistentFlags()
	flags.StringVar(&s.sources.File, "config", "", "read settings from this ini `file`")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress")
	flags.BoolVar(&s.wantStats, "stats", false, "end standard error with a JSON line of time, memory and disk use")

	s.sources.Flags = map[string]string{}
	for _, setting := range (config.Config{}).Settings() {
		name := strings.ToLower(setting.Name)
		flag := &pflag.Flag{Name: name, Usage: setting.Help, Value: settingFlag{name, s.sources.Flags}, Hidden: everyday[name] == ""}
		switch name {
		case "nprocessors":
			flag.Shorthand = "j"
		case "directio":
			flag.NoOptDefVal = "true"
		}
		flags.AddFlag(flag)
	}
	completeWith(root, "kernel", "auto", "avx512", "avx2", "neon", "generic")
	completeWith(root, "multiply", "auto", "ntt", "ssa")
	_ = root.MarkPersistentFlagDirname("scratch") // fails only for a flag that does not exist
}

// normalizeFlag ignores case and accepts apfloat's spelling of Memorythreshold.
func normalizeFlag(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	if name = strings.ToLower(name); name == "memorytreshold" {
		name = "memorythreshold"
	}
	return pflag.NormalizedName(name)
}

// A settingFlag hands its text to package config, which alone knows what is allowed.
type settingFlag struct {
	name  string
	given map[string]string
}

func (f settingFlag) String() string { return f.given[f.name] }
func (f settingFlag) Type() string   { return everyday[f.name] }

func (f settingFlag) Set(text string) error {
	if earlier, repeated := f.given[f.name]; repeated && f.name == "scratch" {
		text = earlier + string(os.PathListSeparator) + text
	}
	f.given[f.name] = text
	return nil
}

func (s *session) configCommand() *cobra.Command {
	var names [][]string
	for _, setting := range (config.Config{}).Settings() {
		names = append(names, []string{"  " + setting.Name, setting.Help})
	}
	return &cobra.Command{
		Use:   "config",
		Short: "Show each setting, its value and where it came from",
		Long: `Show each setting, its value and where it came from. The strongest source wins:
a flag (the name in lower case), the variable BIGSPILL_NAME, apfloat's variable
NAME, --config FILE, ./bigspill.ini, ./apfloat.ini, bigspill/bigspill.ini in the
user's configuration directory, and the hardware. A word is 8 bytes.

` + table(names),
		Example: `  bigspill config
  BIGSPILL_RAMSIZE=256MiB bigspill config --kernel generic`,
		Args:              operands(0, 0),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              s.run(func([]string) error { return s.printf("%s\n", table(s.settingRows())) }),
	}
}

func (s *session) settingRows() [][]string {
	var rows [][]string
	asked := s.asked.Settings()
	for i, setting := range s.eng.Config().Settings() {
		origin, given := s.origins[setting.Name]
		switch {
		case !given:
			origin = "default"
		case asked[i].Value != setting.Value && asked[i].Value != string(config.KernelAuto):
			origin += fmt.Sprintf(" (lowered from %s to fit Ramsize)", asked[i].Value)
		}
		if setting.Bytes >= 1<<10 {
			setting.Value += fmt.Sprintf(" (%s)", size(setting.Bytes))
		}
		rows = append(rows, []string{setting.Name, setting.Value, origin})
	}
	return rows
}

// table lines up columns. It does not end in a newline.
func table(rows [][]string) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, strings.Join(row, "\t")) // a Builder cannot fail
	}
	_ = w.Flush()
	return strings.TrimSuffix(text.String(), "\n")
}

func size(bytes int64) string { return humanize.IBytes(uint64(bytes)) }
