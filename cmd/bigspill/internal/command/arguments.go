package command

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bigspill/bigspill/cmd/internal/count"
)

// operands accepts from least to most arguments that are not flags.
func operands(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		usage := strings.TrimSuffix(cmd.UseLine(), " [flags]")
		switch {
		case len(args) < least:
			return usagef("an argument is missing; usage: %s", usage)
		case len(args) > most:
			return usagef("%q is one argument too many; usage: %s", unmark(args[most]), usage)
		}
		return nil
	}
}

// parseCount reads the argument that the usage line calls name.
func parseCount(name, text string) (uint64, error) {
	n, err := count.Parse(text)
	if err != nil {
		return 0, usagef("%s: %w", name, err)
	}
	return n, nil
}

func flagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return usagef("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	return usagef("%w; see %q", err, cmd.CommandPath()+" --help")
}

// exclusive refuses the flag name together with any of others.
func exclusive(cmd *cobra.Command, name string, others ...string) error {
	flags := cmd.Flags()
	if i := slices.IndexFunc(others, flags.Changed); i >= 0 && flags.Changed(name) {
		return usagef("--%s and --%s do not go together; drop one", name, others[i])
	}
	return nil
}

// A choice is a flag that takes one of a few words.
type choice struct {
	value   *string
	allowed []string
}

// addChoice adds a flag whose default is the first word allowed.
func addChoice(cmd *cobra.Command, value *string, name, help string, allowed ...string) {
	*value = allowed[0]
	cmd.Flags().Var(choice{value, allowed}, name, help+": "+list(allowed))
	completeWith(cmd, name, allowed...)
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "name" }

func (c choice) Set(text string) error {
	if *c.value = strings.ToLower(text); !slices.Contains(c.allowed, *c.value) {
		return notOneOf(text, c.allowed)
	}
	return nil
}

func notOneOf(text string, allowed []string) error {
	return fmt.Errorf("%q is not known; give %s", unmark(text), list(allowed))
}

// list joins two or more words as "a, b or c".
func list(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

func completeWith(cmd *cobra.Command, flag string, words ...string) {
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// The flag parser takes -5 and -(1+2) for flags. A leading NUL, which no real
// argument can hold, carries them past it.
const operandMark = "\x00"

// takesExpression is the annotation of a command to which -pi is an operand too.
const takesExpression = "takes an expression"

// markOperands marks the arguments that start with a minus sign yet are no flags.
func markOperands(root *cobra.Command, args []string) []string {
	cmd, _, _ := root.Find(args) // the root takes any arguments
	cmd.InitDefaultHelpFlag()    // and gathers the inherited flags
	marked := append([]string{}, args...)
	for i := 0; i < len(args); i++ {
		switch name, dashed := strings.CutPrefix(args[i], "-"); {
		case !dashed || name == "":
		case name[0] == '-' || len(name) == 1 && cmd.Flags().ShorthandLookup(name) != nil:
			if takesValue(cmd.Flags(), name) {
				i++
			}
		case !unicode.IsLetter(rune(name[0])),
			cmd.Annotations[takesExpression] != "" && cmd.Flags().ShorthandLookup(name[:1]) == nil:
			marked[i] = operandMark + args[i]
		}
	}
	return marked
}

// takesValue reports whether the argument after "-"+name is that flag's value.
func takesValue(flags *pflag.FlagSet, name string) bool {
	flag := flags.Lookup(name[1:])
	if len(name) == 1 {
		flag = flags.ShorthandLookup(name)
	}
	return flag != nil && flag.NoOptDefVal == ""
}

func unmark(arg string) string { return strings.TrimPrefix(arg, operandMark) }
