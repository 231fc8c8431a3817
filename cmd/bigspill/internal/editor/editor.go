// Package editor reads the lines of the calculator's prompt, with the editing keys
// of package liner, completion, and a history that lasts.
package editor

import (
	"errors"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/peterh/liner"
	"golang.org/x/term"
)

// ErrCut says that a line may have lost its end, and must not be used.
var ErrCut = errors.New(`this terminal cuts a line of 4095 bytes short; put a long number in a file, and write load("file")`)

const plainLineBytes = 4095 // the most that a terminal passes on when it does the editing itself

// An Editor holds the terminal of standard input and output until it is closed.
// Ctrl-C clears the line that is being typed, and is a signal at any other time.
type Editor struct {
	state   *liner.State
	history history
	warn    func(error)
	restore func()
}

// Open takes over the terminal. Tab completes from names, and warn is told once
// if the history cannot be kept.
func Open(names func() []string, warn func(error)) *Editor {
	// Package liner does no editing on a terminal that leaves its kind or its size open.
	if os.Getenv("TERM") == "" {
		_ = os.Setenv("TERM", "vt100") // which cannot fail for these strings
	}
	e := &Editor{restore: assumeSize(), state: liner.NewLiner(), warn: warn}
	e.state.SetMultiLineMode(true)
	e.state.SetTabCompletionStyle(liner.TabPrints)
	e.state.SetWordCompleter(func(line string, at int) (string, []string, string) {
		runes := []rune(line)
		head, choices := complete(string(runes[:at]), names())
		return head, choices, string(runes[at:])
	})
	e.keep(e.history.load(e.state))
	return e
}

// Close puts the terminal back as it was.
func (e *Editor) Close() {
	_ = e.state.Close() // which never fails
	e.restore()
}

// ReadLine returns the next line, or [io.EOF] after Ctrl-D.
func (e *Editor) ReadLine(prompt string) (string, error) {
	line, err := e.state.Prompt(prompt)
	switch {
	case err != nil, strings.TrimSpace(line) == "":
	case len(line) >= plainLineBytes && (!liner.TerminalSupported() || !e.Fits(prompt+"ten columns")):
		return "", ErrCut
	default:
		e.state.AppendHistory(line)
		e.keep(e.history.add(line))
	}
	return line, err
}

// keep gives up on the history's file after an error.
func (e *Editor) keep(err error) {
	if err != nil {
		e.history = history{}
		e.warn(err)
	}
}

// Fits reports whether text takes one row of the screen.
func (e *Editor) Fits(text string) bool {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	return err == nil && utf8.RuneCountInString(text) < width
}
