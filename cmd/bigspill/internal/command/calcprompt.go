package command

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strings"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/editor"
	"github.com/bigspill/bigspill/storage"
)

const promptText = "> "

// prompt runs lines from the terminal until the user leaves. Neither an error nor
// Ctrl-C ends the session.
func (r *calcRun) prompt() error {
	// Take Ctrl-C from the session. Between two computations it is dropped.
	signal.Ignore(os.Interrupt)
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)

	terminal := editor.Open(r.calculator.Names, func(err error) { r.notef("warning: the history is not kept: %v", err) })
	defer terminal.Close()
	for {
		r.meter.Hide()
		line, err := storage.Interruptibly(r.ctx, func() (string, error) { return terminal.ReadLine(promptText) })
		switch word := strings.TrimSpace(line); {
		case errors.Is(err, io.EOF):
			return r.printf("\n")
		case errors.Is(err, editor.ErrCut):
		case err != nil, word == "quit", word == "exit":
			return err
		case word == "?":
			err = r.printf("%s", calc.Help())
		default:
			err = r.runTyped(line)
		}
		if r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if r.meter.Hide(); err != nil {
			r.complain(err, terminal.Fits(promptText+line))
		}
	}
}

var errStopped = errors.New("stopped; the variables are kept")

var settingAsVariable = regexp.MustCompile(`^\s*(digits|base)\s*=\s*(\d+)\s*$`)

// runTyped runs a line in a view of the engine that Ctrl-C cancels.
func (r *calcRun) runTyped(line string) error {
	ctx, stop := signal.NotifyContext(r.ctx, os.Interrupt)
	defer stop()
	outer := r.eng
	r.eng = outer.WithContext(ctx)
	defer func() { r.eng = outer }()
	r.calculator.Use(r.eng)

	r.showProgress()
	err := r.runLine(line, r.showTyped())
	if match := settingAsVariable.FindStringSubmatch(line); match != nil && err == nil {
		r.notef("that set a variable; to change the setting, write: %s %s", match[1], match[2])
	}
	if err != nil && ctx.Err() != nil {
		r.meter.Hide()
		_ = r.printf("\n") // after digits that were cut off; a failure shows at the next prompt
		return errStopped
	}
	return err
}

// showTyped shortens long results, unless the user asks for all of one.
func (r *calcRun) showTyped() showFunc {
	showFull := r.showOn(r.standardOutput())
	return func(result calc.Result) error {
		defer r.showProgress() // for the next statement of the line
		if result.Full {
			return showFull(result)
		}
		var text bytes.Buffer
		cut, err := result.WriteShort(&text)
		if err != nil {
			return err
		}
		if cut {
			text.WriteString("\n# full prints all of it, and save(ans, \"file\") keeps it")
		}
		return r.printf("%s\n", &text)
	}
}

// complain puts a mark under the column of an error, if that is on the row just typed.
func (r *calcRun) complain(err error, oneRow bool) {
	if column := calc.Column(err); column > 0 && oneRow {
		_ = r.printf("%*s\n", len(promptText)+column, "^") // the message has the column too
	}
	r.notef("%v", err)
}
