package config

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"gopkg.in/ini.v1"
)

const maxIniBytes = 1 << 20

var iniOptions = ini.LoadOptions{
	IgnoreContinuation:       true, // a Windows directory may end in a backslash
	SpaceBeforeInlineComment: true, // and any directory may hold # or ;
}

// readFile applies an ini file. It parses one line at a time, because the
// parser keeps no line numbers and sections mean nothing here.
func (l *loader) readFile(path string) error {
	text, err := readText(path)
	if err != nil {
		return invalidf("cannot read settings: %w", err)
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\t", " ", "\u00a0", " ", "\x1a", "").Replace(text)
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' || line[0] == ';' {
			continue
		}
		if err := l.readLine(line, fmt.Sprintf("%s:%d", path, i+1)); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) readLine(line, origin string) error {
	parsed, err := ini.LoadSources(iniOptions, []byte(line))
	if err != nil {
		return invalidf("%s: %.40q is not of the form Name=value", origin, line)
	}
	for _, key := range parsed.Section("").Keys() {
		s, ok := findSetting(key.Name())
		if !ok {
			l.warn(origin + ": " + unknownName(key.Name()))
			continue
		}
		if !utf8.ValidString(key.Value()) {
			return invalidf("%s: %s: the value is in an unknown code page; save the file as UTF-8", origin, s.name)
		}
		if err := l.set(s, key.Value(), origin); err != nil {
			return err
		}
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

func unknownName(name string) string {
	name = fmt.Sprintf("%.40s", name)
	distance := func(s setting) int {
		return levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(s.name))
	}
	nearest := slices.MinFunc(settings, func(a, b setting) int { return distance(a) - distance(b) })
	return fmt.Sprintf("unknown setting %q; the nearest is %s", name, nearest.name)
}
