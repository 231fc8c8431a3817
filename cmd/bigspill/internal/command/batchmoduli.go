package command

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/storage"
)

const (
	longestModulusLine = 1 << 20 // bytes
	moduliBlock        = 1 << 13 // words
)

// moduli are the numbers of a file, one for each line. They are kept because a job
// is named after all of them, and may need them twice. A line without a number
// stands as 1, which shares no factor and keeps the count.
type moduli struct {
	words *storage.Builder // blocks: a length, then for each number its length and limbs
	block []uint64         // that is being filled
	lines int64
	hash  *xxh3.Hasher
}

func (m *moduli) release() { m.words.Release() }

func (s *session) readModuli(path string, base int) (*moduli, error) {
	in, err := s.openInput(path, base)
	if err != nil {
		return nil, err
	}
	defer in.close()
	if in.binary {
		return nil, usagef("%s is a number file; give text with one modulus a line", in.name)
	}
	s.meter.Begin("read")
	m := &moduli{words: s.eng.Store().NewBuilder(), block: []uint64{0}, hash: xxh3.New()}
	if err := m.read(s.eng, in); err != nil {
		m.release()
		return nil, err
	}
	return m, nil
}

func (m *moduli) read(eng *apnum.Engine, in *input) error {
	lines := bufio.NewScanner(in.contents)
	lines.Buffer(nil, longestModulusLine)
	for lines.Scan() {
		m.lines++
		x := modulusOf(eng, lines.Bytes(), in.base)
		err := m.add(eng, x)
		if x.Release(); err != nil {
			// The parser has seen this line alone.
			return lineError{fmt.Sprintf("%s, line %d: %s", in.name, m.lines, strings.Replace(err.Error(), "line 1, ", "", 1)), err}
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return usagef("%s, line %d: it is longer than %s; give one modulus a line", in.name, m.lines+1, size(longestModulusLine))
	} else if err != nil {
		return cannotRead(in.name, err)
	}
	return m.flush(eng)
}

type lineError struct {
	text  string
	cause error
}

func (e lineError) Error() string { return e.text }
func (e lineError) Unwrap() error { return e.cause }

// modulusOf reads a line, perhaps with the label that OpenSSL prints.
func modulusOf(eng *apnum.Engine, line []byte, base int) apnum.Int {
	line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff")))
	if len(line) == 0 || line[0] == '#' {
		return eng.Int(1)
	}
	line = bytes.TrimPrefix(line, []byte("Modulus="))
	// The parser would take some lists for grouped digits, and skip others as titles.
	for _, c := range line {
		if letter := c | 0x20; (c < '0' || c > '9') && (letter < 'a' || letter > 'z') && c != '_' {
			return eng.FailedInt(usagef("%q does not belong in a modulus; give one positive integer a line", []byte{c}))
		}
	}
	x := eng.ParseInt(string(line), base)
	if err := x.Err(); base == 0 && errors.Is(err, apnum.ErrSyntax) {
		return eng.FailedInt(fmt.Errorf("%w; for hexadecimal give --in-base 16", err))
	}
	return x
}

func (m *moduli) add(eng *apnum.Engine, x apnum.Int) error {
	bits, err := x.BitLen()
	if err != nil {
		return err
	} else if bits == 0 {
		return usagef("0 is no modulus; remove it")
	}
	at, limbs := len(m.block)+1, int(bits+63)/64
	m.block = slices.Grow(append(m.block, uint64(limbs)), limbs)[:at+limbs]
	if err := x.ReadWords(m.block[at:], 0); err != nil || len(m.block) < moduliBlock {
		return err
	}
	return m.flush(eng)
}

func (m *moduli) flush(eng *apnum.Engine) error {
	m.block[0] = uint64(len(m.block) - 1)
	_ = binary.Write(m.hash, binary.LittleEndian, m.block[1:]) // a hash cannot fail
	err := m.words.Append(eng.Context(), m.block)
	m.block = m.block[:1]
	return err
}

func (m *moduli) all(eng *apnum.Engine) iter.Seq[apnum.Int] {
	return func(yield func(apnum.Int) bool) {
		var block []uint64
		for words, at := m.words.Span(), int64(0); at < words.Len(); at += 1 + int64(len(block)) {
			var length [1]uint64
			err := words.Read(length[:], at)
			if err == nil {
				block = slices.Grow(block[:0], int(length[0]))[:length[0]]
				err = words.Read(block, at+1)
			}
			if err != nil {
				yield(eng.FailedInt(err))
				return
			}
			for rest := block; len(rest) > 0; rest = rest[1+rest[0]:] {
				x := eng.IntFromWords(rest[1:][:rest[0]])
				more := yield(x)
				if x.Release(); !more {
					return
				}
			}
		}
	}
}
