package command

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/digits"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/unlz4"
	"github.com/bigspill/bigspill/storage"
)

// otherCompressors gives the first bytes of formats that are named but not read.
var otherCompressors = map[string]string{"gzip": "\x1f\x8b", "xz": "\xfd7zXZ", "zstd": "\x28\xb5\x2f\xfd"}

// An input is an open file, or standard input, that should hold one number.
// Its first bytes say whether it is compressed, a number file or a .ycd file. Only the base
// of text comes from its name.
type input struct {
	format
	s        *session
	name     string
	file     *os.File // nil for standard input
	contents *bufio.Reader
	direct   bool        // a number file that can be read in place
	set      *digits.Set // of a .ycd file
	cleanUps []func()
}

const inputBuffer = 128 << 10

// openInput opens path, where "-" is standard input. The base is that of an
// --in-base flag, or 0. The caller must close the input.
func (s *session) openInput(path string, base int) (*input, error) {
	named, err := formatOf(path).withBase("in-base", base, path)
	if err != nil {
		return nil, err
	}
	in := &input{format: format{base: named.base}, s: s, name: "standard input"}
	raw := s.stdin
	if path != "-" {
		// Opening a named pipe waits for its writer.
		if in.file, err = storage.Interruptibly(s.eng.Context(), func() (*os.File, error) { return os.Open(path) }); err != nil {
			return nil, cannotRead(path, err)
		}
		in.name, raw = path, storage.InterruptibleReader(s.eng.Context(), in.file)
	}
	if err := in.identify(raw, named); err != nil {
		in.close()
		return nil, err
	}
	return in, nil
}

func (in *input) identify(raw io.Reader, named format) error {
	start, err := in.readFrom(raw)
	if in.lz4 = unlz4.StartsFrame(start); in.lz4 && err == nil {
		start, err = in.readFrom(frameReader{unlz4.NewReader(in.contents)})
	}
	if err != nil {
		return err
	}
	in.binary = string(start) == storage.RecordMagic
	for tool, magic := range otherCompressors {
		if start, _ := in.contents.Peek(len(magic)); string(start) == magic {
			return usagef("%s is compressed by %s; pipe it through \"%[2]s -dc\" and give - for its name", in.name, tool)
		}
	}
	magic, _ := in.contents.Peek(len(digits.YCDMagic))
	if in.ycd = string(magic) == digits.YCDMagic; in.ycd {
		return in.openYCD()
	}
	// What is left of a damaged file might pass for a title above a number.
	if named.lz4 && !in.lz4 || named.binary && !in.binary || named.ycd {
		return fmt.Errorf("%s: %w: it does not begin as its extension says; restore it, or rename it if it is plain text", in.name, apnum.ErrCorrupt)
	}
	if in.binary && !in.lz4 && in.file != nil {
		info, err := in.file.Stat()
		in.direct = err == nil && info.Mode().IsRegular()
	}
	return nil
}

// readFrom makes r the input's contents, and returns enough of their start to tell the format.
func (in *input) readFrom(r io.Reader) ([]byte, error) {
	in.contents = bufio.NewReaderSize(r, inputBuffer)
	start, err := in.contents.Peek(len(storage.RecordMagic))
	if err != nil && err != io.EOF {
		return nil, cannotRead(in.name, err)
	}
	return start, nil
}

func cannotRead(name string, err error) error {
	if errors.Is(err, apnum.ErrCorrupt) {
		return fmt.Errorf("%s: %w", name, err)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return usagef("cannot read %s: %w; give a readable file, or - for standard input", name, err)
}

func (in *input) close() {
	for _, cleanUp := range in.cleanUps {
		cleanUp()
	}
	if in.file != nil {
		_ = in.file.Close() // nothing was written
	}
}

// number reads the whole input.
func (in *input) number() (apnum.Number, error) {
	in.s.meter.Begin("read")
	if in.direct {
		return in.s.eng.Load(in.name)
	}
	x, err := in.s.eng.ReadNumber(in.contents, in.base)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	return x, nil
}

// readNumber returns the number at path, in any format. See openInput.
func (s *session) readNumber(path string, base int) (apnum.Number, error) {
	in, err := s.openInput(path, base)
	if err != nil {
		return nil, err
	}
	defer in.close()
	return in.number()
}

// A frameReader reports a damaged LZ4 frame as a corrupt file.
type frameReader struct{ frame io.Reader }

func (r frameReader) Read(p []byte) (int, error) {
	n, err := r.frame.Read(p)
	if _, system := errors.AsType[*fs.PathError](err); err != nil && err != io.EOF && !system {
		err = fmt.Errorf("%w: %v; restore it from a copy", apnum.ErrCorrupt, err)
	}
	return n, err
}
