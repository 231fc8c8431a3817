package config

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxIniBytes = 1 << 20

// readFile applies an ini file.
func (l *loader) readFile(path string) error {
	text, err := readText(path)
	if err != nil {
		return invalidf("cannot read settings: %w", err)
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\t", " ", "\u00a0", " ", "\x1a", "").Replace(text)
	number := 0
	for line := range strings.Lines(text) {
		number++
		if err := l.readLine(line, fmt.Sprintf("%s:%d", path, number)); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) readLine(line, origin string) error {
	name, value, err := parseIniLine(line)
	switch s, known := findSetting(name); {
	case name != "" && !known:
		l.ignore(origin, func() string { return unknownName(name) })
	case err != nil:
		return invalidf("%s: %s %w", origin, quote(strings.TrimSpace(line)), err)
	case name == "":
	case value == "":
		l.ignore(origin, func() string { return s.name + " has no value (ignored)" })
	case !utf8.ValidString(value):
		return invalidf("%s: %s: the value is in an unknown code page; save the file as UTF-8", origin, s.name)
	default:
		return l.set(s, value, origin)
	}
	return nil
}

// readText returns a file in UTF-8, decoded as its byte-order mark says.
func readText(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }() // nothing was written
	raw, err := io.ReadAll(io.LimitReader(f, maxIniBytes+1))
	if err != nil {
		return "", err
	}
	if len(raw) > maxIniBytes {
		return "", fmt.Errorf("%s is over 1 MiB, too large for an ini file", path)
	}
	// Without a mark, the zero half of an ASCII character gives UTF-16 away.
	var unmarked transform.Transformer = transform.Nop
	switch bytes.IndexByte(raw, 0) {
	case 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	case 1:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(unmarked), raw)
	return string(text), err
}
