package digits

// A .ycd file is a header in text, a NUL, and little-endian words of 19 decimal or
// 16 hexadecimal places each. It holds one block of a number's places, and a set
// of files holds them all. docs/formats.md has the details.

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/bigspill/bigspill/apnum"
)

// YCDMagic starts every .ycd file.
const YCDMagic = "#Compressed Digit File"

const (
	mostHeaderBytes = 64 << 10
	mostWholeDigits = mostHeaderBytes / 2
	firstPlaces     = 50 // in the header
	mostPlaces      = 1 << 60
)

// ErrNoYCD is the failure to write a number that a .ycd file cannot hold.
var ErrNoYCD = fmt.Errorf("a .ycd file holds one real number with places after its point, at most %d digits before it, and no exponent",
	mostWholeDigits)

type header struct {
	base                 int
	first                string // the whole part and the first places
	total, blocksize, id int64  // total may be 0 in a full block
}

func (h header) wordDigits() int64 { return map[int]int64{10: 19, 16: 16}[h.base] }

// places returns how many the block holds.
func (h header) places() int64 {
	if h.total == 0 {
		return h.blocksize
	}
	return min(h.blocksize, h.total-h.id*h.blocksize)
}

func (h header) String() string {
	return strings.ReplaceAll(fmt.Sprintf(
		"%s\n\nFileVersion:\t1.1.0\n\nBase:\t%d\n\nFirstDigits:\t%s\n\nTotalDigits:\t%d\n\nBlocksize:\t%d\nBlockID:\t%d\n\nEndHeader\n\n\x00",
		YCDMagic, h.base, h.first, h.total, h.blocksize, h.id), "\n", "\r\n")
}

var firstDigits = regexp.MustCompile(`^-?[0-9a-f]+\.[0-9a-f]*$`)

func parseHeader(text string) (h header, err error) {
	if !strings.HasPrefix(text, YCDMagic) || !strings.HasSuffix(strings.TrimSpace(text), "EndHeader") {
		return h, errors.New("it has no whole .ycd header")
	}
	fields := map[string]string{}
	for line := range strings.Lines(text) {
		name, value, _ := strings.Cut(line, ":")
		fields[name] = strings.TrimSpace(value)
	}
	count := func(name string) int64 {
		n, bad := strconv.ParseInt(fields[name], 10, 64)
		if bad != nil || n < 0 || n > mostPlaces {
			err = fmt.Errorf("its header has no sound %s", name)
		}
		return n
	}
	h = header{int(count("Base")), strings.ToLower(fields["FirstDigits"]), count("TotalDigits"), count("Blocksize"), count("BlockID")}
	switch {
	case err != nil:
	case !strings.HasPrefix(fields["FileVersion"], "1."):
		err = fmt.Errorf("its FileVersion is %.20q, and only version 1 is known", fields["FileVersion"])
	case h.wordDigits() == 0:
		err = fmt.Errorf("its Base is %d, and not 10 or 16", h.base)
	case !firstDigits.MatchString(h.first) || h.base == 10 && strings.ContainsAny(h.first, "abcdef"):
		err = errors.New("its header has no sound FirstDigits")
	case h.blocksize == 0 || h.id > mostPlaces/h.blocksize || h.places() <= 0:
		err = errors.New("its Blocksize, BlockID and TotalDigits leave it no places")
	}
	return h, err
}

// A block is one .ycd file.
type block struct {
	header
	name  string
	words *io.SectionReader
}

func damaged(name string, problem error) error {
	return fmt.Errorf("%s: %w: %w; restore it from a copy", name, apnum.ErrCorrupt, problem)
}

func openBlock(name string, file *io.SectionReader) (*block, error) {
	start, err := io.ReadAll(Part(file, 0, mostHeaderBytes))
	if err != nil {
		return nil, err
	}
	text, _, ended := bytes.Cut(start, []byte{0})
	b := &block{name: name, words: Part(file, int64(len(text))+1, file.Size())}
	if !ended {
		text = nil
	}
	if b.header, err = parseHeader(string(text)); err != nil {
		return nil, damaged(name, err)
	}
	if held := b.words.Size() / 8 * b.wordDigits(); held < b.places() {
		return nil, damaged(name, fmt.Errorf("it is cut short, with %d of its %d places", held, b.places()))
	}
	if b.id > 0 {
		return b, nil
	}
	_, want, _ := strings.Cut(b.first, ".")
	got := make([]byte, min(int64(len(want)), b.places()))
	if err = b.read(got, 0); err == nil && !strings.HasPrefix(want, string(got)) {
		err = damaged(name, errors.New("its first places are not those of its header"))
	}
	return b, err
}

// read fills p with places from an offset within the block.
func (b *block) read(p []byte, off int64) error {
	width := b.wordDigits()
	index, skip := off/width, off%width
	data := make([]byte, (skip+int64(len(p))+width-1)/width*8)
	if n, err := b.words.ReadAt(data, 8*index); n < len(data) {
		return fmt.Errorf("cannot read %s: %w", b.name, err)
	}
	const zeros = "0000000000000000000"
	text := append(make([]byte, 0, 2*len(zeros)+1), zeros...)
	for ; len(p) > 0; index, skip, data = index+1, 0, data[8:] {
		text = strconv.AppendUint(text[:len(zeros)], binary.LittleEndian.Uint64(data), b.base)
		if len(text) > len(zeros)+int(width) {
			return damaged(b.name, fmt.Errorf("the word at place %d is no 19 digits", b.id*b.blocksize+index*width+1))
		}
		p = p[copy(p, text[len(text)-int(width-skip):]):]
	}
	return nil
}

// FitsYCD reports whether a .ycd file can hold n.
func FitsYCD(n Number) bool { return !n.IsInteger() && n.Whole.Size() <= mostWholeDigits }

// WriteYCD writes the block with that number, of a set whose blocks have blocksize places.
func WriteYCD(ctx context.Context, w io.Writer, n Number, blocksize, id int64) error {
	if !FitsYCD(n) {
		return ErrNoYCD
	}
	start := n
	start.Places = Part(n.Places, 0, firstPlaces)
	first, err := io.ReadAll(start.Text())
	if err != nil {
		return err
	}
	h, places := header{base: n.Base, first: string(first), blocksize: blocksize, id: id}, Part(n.Places, id*blocksize, blocksize)
	if places.Size() < blocksize {
		h.total = n.Places.Size()
	}
	out := packer{Writer: bufio.NewWriter(w), base: uint64(n.Base), width: h.wordDigits()}
	_, _ = out.WriteString(h.String()) // Flush reports a failure
	if err := EachBlock(ctx, places, out.pack); err != nil {
		return err
	}
	out.pack(bytes.Repeat([]byte{'0'}, int((out.width-out.count)%out.width)))
	return out.Flush()
}

// A packer writes digits as words.
type packer struct {
	*bufio.Writer
	base, word   uint64
	width, count int64 // digits in a whole word, and in this one
}

func (p *packer) pack(digits []byte) (ok bool) {
	for _, c := range digits {
		if p.word, p.count = p.word*p.base+uint64(values[c]), p.count+1; p.count == p.width {
			if _, err := p.Write(binary.LittleEndian.AppendUint64(p.AvailableBuffer(), p.word)); err != nil {
				return false
			}
			p.word, p.count = 0, 0
		}
	}
	return true
}
