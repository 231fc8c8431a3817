// Package command is the command line of bigspill: one file for each command,
// and the session that gives them their settings, engine, output and progress.
package command

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

func (s *session) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "bigspill",
		Short: "Exact arithmetic on numbers larger than memory",
		Long: `Bigspill computes with exact numbers of any size inside a memory limit.
What does not fit in --ramsize goes to scratch files.`,
		Example: `  bigspill bern 1e6 -o b.txt
  bigspill bern 1e7 --ramsize 64MiB -o b.spill
  bigspill convert b.spill b.txt.lz4`,
		Version:       version(),
		Args:          cobra.ArbitraryArgs,
		RunE:          unknownCommand,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	s.addGlobalFlags(root)
	root.AddCommand(
		s.bernCommand(),
		s.eulerCommand(),
		s.irregularCommand(),
		s.calcCommand(),
		s.piCommand(),
		s.batchGCDCommand(),
		s.convertCommand(),
		s.infoCommand(),
		s.digitsCommand(),
		s.verifyCommand(),
		s.jobCommand(),
		s.configCommand(),
		s.tuneCommand(),
		s.benchCommand(),
		completionCommand(),
	)
	root.SetHelpCommand(helpCommand())
	root.SetFlagErrorFunc(flagError)
	root.SetOut(s.stdout)
	root.SetErr(s.stderr)
	return root
}

// unknownCommand is the action of a command that only groups others.
func unknownCommand(group *cobra.Command, args []string) error {
	if len(args) == 0 {
		return usagef("give a command; %q lists them", group.CommandPath()+" --help")
	}
	name := unmark(args[0])
	group.SuggestionsMinimumDistance = 2
	if near := group.SuggestionsFor(name); len(near) > 0 {
		return usagef("unknown command %q; did you mean %q?", name, near[0])
	}
	return usagef("unknown command %q; %q lists them", name, group.CommandPath()+" --help")
}

func helpCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "help [COMMAND]",
		Short:   "Describe a command",
		Example: "  bigspill help bern",
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, rest, _ := cmd.Root().Find(args) // the root takes any arguments
			if len(rest) > 0 && topic.HasSubCommands() {
				return unknownCommand(topic, rest)
			}
			topic.InitDefaultHelpFlag()
			return topic.Help()
		},
	}
}

func completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return &cobra.Command{
		Use:   "completion " + strings.Join(shells, "|"),
		Short: "Print a shell's completion script",
		Example: `  source <(bigspill completion bash)
  bigspill completion zsh > "${fpath[1]}/_bigspill"
  bigspill completion fish > ~/.config/fish/completions/bigspill.fish`,
		Args:      operands(1, 1),
		ValidArgs: shells,
		RunE: func(cmd *cobra.Command, args []string) error {
			root, out := cmd.Root(), cmd.OutOrStdout()
			switch args[0] {
			case "bash":
				return root.GenBashCompletionV2(out, true)
			case "zsh":
				return root.GenZshCompletion(out)
			case "fish":
				return root.GenFishCompletion(out, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(out)
			}
			return usageError{fmt.Errorf("shell %w", notOneOf(args[0], shells))}
		},
	}
}
