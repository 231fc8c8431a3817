package command

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
	"github.com/bigspill/bigspill/cmd/internal/count"
)

const defaultDigits = 50

// A calcRun is one use of the calc command.
type calcRun struct {
	*longWork
	path                        string
	base                        int
	digits, places, blockPlaces count.Flag
	calculator                  *calc.Calculator
}

func (s *session) calcCommand() *cobra.Command {
	r := &calcRun{digits: defaultDigits}
	cmd := &cobra.Command{
		Use:   "calc [EXPR]",
		Short: "Evaluate expressions, exactly or with every digit right",
		Long: `Evaluate EXPR, or else each line of standard input, at a prompt if that is a terminal.
Statements are parted by ";". Decimals are exact, and an exact result prints exactly.
Any other is rounded correctly, as a whole, to --digits significant digits.

` + calc.Help(),
		Example: `  bigspill calc '2^127 - 1'
  bigspill calc 'exp(pi*sqrt(163))' --digits 40
  bigspill calc catalan --places 1e9 --ramsize 256MiB --check -o catalan.ycd
  bigspill calc 'x = 1/3 + i; x * conj(x)'
  bigspill calc 'h(n) = sum(k, 1, n, 1/k); h(10) < 3'
  bigspill calc '(10^8)!' --ramsize 64MiB -o f.spill
  bigspill calc '(10^10)!' --job f.job -o f.txt
  bigspill calc 'load("f.spill") % 100000007'`,
		Annotations:       map[string]string{takesExpression: "yes"},
		Args:              oneExpression,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              s.run(r.dispatch),
	}
	r.longWork = s.longWork(cmd).withInterval().withDryRun().withCheck()
	addOutputFlag(cmd, &r.path)
	addYCDFlag(cmd, &r.blockPlaces)
	addBaseFlag(cmd, &r.base, "base", "print in this base, from 2 to 36")
	cmd.Flags().Var(&r.digits, "digits", "significant digits of an inexact result")
	cmd.Flags().Var(&r.places, "places", "print every result with so many places after the point, cut off and not rounded")
	return cmd
}

func oneExpression(_ *cobra.Command, args []string) error {
	if len(args) > 1 {
		return usagef("%s is one argument too many; put the expression in single quotes", syntax.Quote(unmark(args[1])))
	}
	return nil
}

func (r *calcRun) dispatch(args []string) error {
	if r.digits < 1 || r.digits > calc.MostDigits {
		return usagef("--digits: %d is not allowed; give 1 to 2^50", r.digits)
	}
	if err := exclusive(r.cmd, "places", "digits"); err != nil {
		return err
	} else if r.places > calc.MostDigits {
		return usagef("--places: %d is not allowed; give 0 to 2^50", r.places)
	} else if r.given("places") {
		r.digits = r.places
	}
	r.applyCheck()
	out, err := r.createRealOutput(r.path, r.base, r.blockPlaces)
	if err != nil {
		return err
	}
	defer out.discard()

	switch {
	case len(args) == 1:
		return r.runScript(args[0], func(show showFunc) error { return r.runArgument(args[0], show) }, out)
	case r.dryRun || r.given("job"):
		script, err := r.readScript()
		if err != nil {
			return err
		}
		return r.runScript(script, func(show showFunc) error { return r.runLines(strings.NewReader(script), show) }, out)
	case isTerminal(os.Stdin) && isTerminal(os.Stdout) && out.file == nil:
		defer r.start(r.eng, out).Close()
		return r.prompt()
	}
	return out.writeAtOnce(func(w io.Writer) error {
		return r.runOn(r.eng, func(show showFunc) error { return r.runLines(r.stdin, show) }, out, w)
	})
}

// start gives r a new calculator, which the caller must close.
func (r *calcRun) start(eng *apnum.Engine, out *output) *calc.Calculator {
	r.calculator = calc.New(eng, calc.Options{
		Digits: int64(r.digits), Places: r.given("places"), Base: out.base, FixedBase: formatOf(r.path).base != 0 || out.ycd,
		Load: r.load, Save: r.save, Printf: r.printf,
	})
	return r.calculator
}

// runOn writes the results of source to w, in the format of out.
func (r *calcRun) runOn(eng *apnum.Engine, source sourceFunc, out *output, w io.Writer) error {
	defer r.start(eng, out).Close()
	if !out.binary {
		return source(r.showOn(w))
	}
	number, err := r.onlyResult(source)
	if err != nil {
		return err
	}
	defer number.Release()
	r.meter.Begin("write")
	return number.WriteBinary(w)
}

// A sourceFunc runs statements.
type sourceFunc = func(showFunc) error

// A showFunc takes each result.
type showFunc = func(calc.Result) error

func (r *calcRun) showOn(w io.Writer) showFunc {
	buffered := bufio.NewWriterSize(w, 64<<10)
	return func(result calc.Result) error {
		r.meter.Begin("write")
		defer r.meter.Begin("compute")
		if err := endLine(buffered, result.Write); err != nil {
			return err
		}
		return buffered.Flush()
	}
}

// onlyResult returns the number for a number file, which holds one.
func (r *calcRun) onlyResult(source sourceFunc) (number apnum.Number, err error) {
	err = source(func(result calc.Result) (err error) {
		if number != nil {
			return usagef("%s can hold only one result; assign the others to variables", r.path)
		}
		number, err = result.Number()
		return err
	})
	if err == nil && number == nil {
		err = usagef("there is no result to write to %s; end with an expression that is no assignment", r.path)
	}
	return number, err
}

func (r *calcRun) runArgument(text string, show showFunc) error {
	if statements, err := syntax.Parse(text); err == nil && len(statements) == 0 {
		return usagef("the expression is empty; give one, or none to read standard input")
	}
	return r.runLine(text, show)
}

func (r *calcRun) runLine(line string, show showFunc) error {
	r.meter.Begin("compute")
	err := r.calculator.Run(line, show)
	if _, ok := errors.AsType[*syntax.Error](err); ok {
		return usageError{err}
	}
	return err
}

// runLines stops at the first error, so that each result stays in its place.
func (r *calcRun) runLines(script io.Reader, show showFunc) error {
	lines := syntax.NewLines(script)
	for lines.Scan() {
		err := r.runLine(lines.Text(), show)
		switch {
		case calc.Column(err) > 0:
			return fmt.Errorf("line %d, %w", lines.Number(), err)
		case err != nil:
			return fmt.Errorf("line %d: %w", lines.Number(), err)
		}
	}
	return lines.Err()
}
