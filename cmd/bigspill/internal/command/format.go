package command

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// A format is what a file's name says about its contents.
type format struct {
	binary bool // a number file
	base   int  // of text; 0 if the name does not say
	ycd    bool // y-cruncher's packed digits
	lz4    bool // inside an LZ4 frame
}

func formatOf(path string) (f format) {
	path, f.lz4 = strings.CutSuffix(strings.ToLower(path), ".lz4")
	switch filepath.Ext(path) {
	case ".spill":
		f.binary = true
	case ".ycd":
		f.ycd = true
	case ".hex":
		f.base = 16
	}
	return f
}

// withBase applies the flag that gives the base of the file at path. A base
// of 0 means that the flag is absent.
func (f format) withBase(flag string, base int, path string) (format, error) {
	switch {
	case base == 0:
		return f, nil
	case f.binary || f.base != 0 && f.base != base:
		return f, usagef("--%s %d contradicts the name %s; drop the flag or change the name", flag, base, path)
	}
	f.base = base
	return f, nil
}

func (f format) describe() string {
	text := fmt.Sprintf("text in base %d", f.base)
	switch {
	case f.binary:
		text = "number file"
	case f.ycd:
		text = fmt.Sprintf("y-cruncher digits in base %d", f.base)
	case f.base == 0:
		text = "text" // decimal, unless it has a prefix
	}
	if f.lz4 {
		text += " in an LZ4 frame"
	}
	return text
}

// A baseFlag is a base from 2 to 36, or 0 until the flag is given.
type baseFlag struct{ base *int }

func addBaseFlag(cmd *cobra.Command, base *int, name, help string) {
	cmd.Flags().Var(baseFlag{base}, name, help)
}

func addInputBaseFlag(cmd *cobra.Command, base *int) {
	addBaseFlag(cmd, base, "in-base", "read text in this base, from 2 to 36")
}

func (f baseFlag) String() string { return strconv.Itoa(*f.base) }
func (f baseFlag) Type() string   { return "int" }

func (f baseFlag) Set(text string) (err error) {
	if *f.base, err = strconv.Atoi(text); err != nil || *f.base < 2 || *f.base > 36 {
		return fmt.Errorf("%q is not allowed; give 2 to 36", text)
	}
	return nil
}
