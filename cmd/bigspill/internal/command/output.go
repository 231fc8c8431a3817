package command

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"

	"github.com/pierrec/lz4/v4"
	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/digits"
	"github.com/bigspill/bigspill/storage"
)

// An output is where a command's result goes: standard output, or a file that
// appears whole or not at all.
type output struct {
	format
	s    *session
	path string
	file *storage.Output // nil for standard output

	blockPlaces int64 // in each file of a .ycd set, or 0 for one file
}

func addOutputFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVarP(path, "output", "o", "-", "write to this `file`: a number file if it ends in .spill, hexadecimal if in .hex, compressed if in .lz4")
}

// createOutput fails if path cannot be written, so call it before computing,
// and defer discard. The base is that of a --base flag, or 0.
func (s *session) createOutput(path string, base int) (*output, error) {
	if formatOf(path).ycd {
		return nil, usagef("%s: %w; use another extension", path, digits.ErrNoYCD)
	}
	return s.openOutput(path, base)
}

func (s *session) openOutput(path string, base int) (*output, error) {
	if path == "" {
		return nil, usagef("the output's name is empty; give a file, or - for standard output")
	}
	f, err := formatOf(path).withBase("base", base, path)
	if err != nil {
		return nil, err
	}
	f.base = cmp.Or(f.base, 10)
	out := &output{format: f, s: s, path: path}
	if path == "-" || isStandardOutput(path) {
		return out, nil
	}
	// Opening a named pipe waits for its reader.
	out.file, err = storage.Interruptibly(s.eng.Context(), func() (*storage.Output, error) { return s.eng.Store().Create(path) })
	return out, adviseOnOutput(err)
}

// createTextOutput is createOutput for a result that is no single number.
func (s *session) createTextOutput(path, result string) (*output, error) {
	if f := formatOf(path); f.binary || f.base != 0 {
		return nil, usagef("%s is decimal text, which the name %s contradicts; use another extension", result, path)
	}
	return s.createOutput(path, 0)
}

// isStandardOutput recognises names such as /dev/stdout. If that is a file,
// replacing it would cut it off from the shell that opened it.
func isStandardOutput(path string) bool {
	named, err := os.Stat(path)
	open, _ := os.Stdout.Stat()
	return err == nil && hasIdentity(named.Mode(), runtime.GOOS) && os.SameFile(named, open)
}

// hasIdentity reports whether os.SameFile can tell such a file from others. On
// Windows it takes NUL, the console and all pipes for one file.
func hasIdentity(mode fs.FileMode, system string) bool {
	return mode.IsRegular() || system != "windows"
}

func adviseOnOutput(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, storage.ErrKept):
		return err
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%w; create its directory first", err)
	case errors.Is(err, apnum.ErrNoSpace):
		return fmt.Errorf("%w; free some room or write to another disk", err)
	}
	return fmt.Errorf("%w; choose another output", err)
}

// requireRoom refuses, before the work, a number of so many bits that do not
// compress, if it could not fit on the output's disk.
func (o *output) requireRoom(bits float64) error {
	if info, err := os.Lstat(o.path); o.file == nil || err == nil && !info.Mode().IsRegular() {
		return nil // there is no telling where it leads
	}
	bytes := bits / 8
	if !o.binary && !o.lz4 && !o.ycd {
		bytes = bits / math.Log2(float64(o.base))
	}
	if free, err := o.s.eng.Store().FS().FreeSpace(filepath.Dir(o.path)); err == nil && float64(free) < bytes {
		return adviseOnOutput(fmt.Errorf("cannot write %s: %w: it needs over %s, and %s are free",
			o.path, apnum.ErrNoSpace, size(int64(min(bytes, 1<<62))), size(free)))
	}
	return nil
}

// discard abandons the output, unless it is finished.
func (o *output) discard() {
	if o.file != nil {
		o.file.Discard()
	}
}

// writeNumber finishes the output with x in the output's format.
func (o *output) writeNumber(x apnum.Number) error {
	o.s.meter.Begin("write")
	if o.binary {
		return o.write(x.WriteBinary)
	}
	return o.writeLine(func(w io.Writer) error { return x.WriteText(w, o.base) })
}

// writeString finishes the output with text and a newline.
func (o *output) writeString(text string) error {
	return o.writeLine(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// writeLine finishes the output with what produce writes, and a newline.
func (o *output) writeLine(produce func(io.Writer) error) error {
	return o.write(func(w io.Writer) error { return endLine(w, produce) })
}

func endLine(w io.Writer, produce func(io.Writer) error) error {
	if err := produce(w); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}

// write finishes the output with what produce writes.
func (o *output) write(produce func(io.Writer) error) error {
	if o.ycd {
		return o.writeYCD(produce)
	}
	return o.writeRaw(produce)
}

func (o *output) writeRaw(produce func(io.Writer) error) error {
	if o.file == nil {
		return o.encode(o.s.standardOutput(), produce)
	}
	if err := o.encode(advisingWriter{storage.InterruptibleWriter(o.s.eng.Context(), o.file)}, produce); err != nil {
		return err
	}
	o.file.KeepOnFailure()
	return adviseOnOutput(o.file.Commit())
}

func (o *output) encode(w io.Writer, produce func(io.Writer) error) error {
	if !o.lz4 {
		buffered := bufio.NewWriterSize(w, 256<<10)
		if err := produce(buffered); err != nil {
			return err
		}
		return buffered.Flush()
	}
	frame := lz4.NewWriter(w)
	// The default blocks of 4 MiB would take a fifth of the least Ramsize.
	if err := frame.Apply(lz4.BlockSizeOption(lz4.Block256Kb)); err != nil {
		return err
	}
	if err := produce(frame); err != nil {
		return err
	}
	return frame.Close()
}

// An advisingWriter adds the remedy to its errors.
type advisingWriter struct{ w io.Writer }

func (a advisingWriter) Write(p []byte) (int, error) {
	n, err := a.w.Write(p)
	return n, adviseOnOutput(err)
}

// standardOutput returns the writer for results. On a terminal, the first
// write takes the progress bar out of the way.
func (s *session) standardOutput() io.Writer {
	if isTerminal(os.Stdout) {
		return advisingWriter{terminalWriter{s}}
	}
	return advisingWriter{s.stdout}
}

type terminalWriter struct{ s *session }

func (t terminalWriter) Write(p []byte) (int, error) {
	t.s.meter.Hide()
	return t.s.stdout.Write(p)
}
