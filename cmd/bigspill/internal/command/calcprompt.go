package command

import (
	"errors"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc"
)

const promptText = "> "

// prompt runs lines from the terminal, with editing and history, until the user
// leaves. An error in one line does not end the session.
func (r *calcRun) prompt() error {
	editor := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{r.stdin, r.stdout}, promptText)
	show := r.showOn(r.standardOutput())
	for {
		r.meter.Hide()
		line, err := readLine(editor)
		switch word := strings.TrimSpace(line); {
		case errors.Is(err, io.EOF):
			return r.printf("\n")
		case err != nil, word == "quit", word == "exit":
			return err
		case word == "help", word == "?":
			err = r.printf("%s", calc.Help())
		default:
			r.showProgress()
			err = r.runLine(line, show)
		}
		if r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if err != nil {
			r.complain(err)
		}
	}
}

// readLine has the terminal in raw mode only while the user types, so that
// Ctrl-C stops a computation.
func readLine(editor *term.Terminal) (line string, err error) {
	fd := int(os.Stdin.Fd())
	cooked, err := term.MakeRaw(fd)
	if err != nil {
		return "", err
	}
	if width, height, err := term.GetSize(int(os.Stdout.Fd())); err == nil && width > 0 {
		_ = editor.SetSize(width, height) // a failed write shows in ReadLine
	}
	line, err = editor.ReadLine()
	return line, errors.Join(err, term.Restore(fd, cooked))
}

// complain puts a mark under the column of an error, in the line that was just typed.
func (r *calcRun) complain(err error) {
	r.meter.Hide()
	if column := calc.Column(err); column > 0 {
		_ = r.printf("%*s\n", len(promptText)+column, "^") // the message has the column too
	}
	r.notef("%v", err)
}
