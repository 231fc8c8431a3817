package config

import (
	"errors"
	"strings"
)

var errNotAssignment = errors.New("is not of the form Name=value")

// parseIniLine returns an empty name for a blank line, a comment or a section.
// The usual ini parsers will not do: they take "# none" for a value, and keep the
// quotes of a value that a comment follows.
func parseIniLine(line string) (name, value string, err error) {
	line = strings.TrimSpace(line)
	if line == "" || isComment(line) || line[0] == '[' && strings.Contains(line, "]") {
		return "", "", nil
	}
	at := strings.IndexAny(line, "=:")
	if name = strings.Trim(line[:max(at, 0)], " \"`"); name == "" {
		return "", "", errNotAssignment
	}
	value, err = parseIniValue(line[at+1:])
	return name, value, err
}

func isComment(text string) bool { return strings.HasPrefix(text, "#") || strings.HasPrefix(text, ";") }

// parseIniValue knows no escapes, as a Windows directory may end in a backslash.
func parseIniValue(text string) (string, error) {
	text = strings.TrimSpace(text)
	for _, quote := range []string{`"""`, `"`, "'", "`"} {
		if quoted, ok := strings.CutPrefix(text, quote); ok {
			value, rest, closed := strings.Cut(quoted, quote)
			if rest = strings.TrimSpace(rest); !closed || rest != "" && !isComment(rest) {
				return "", errors.New("has stray quotes; put one pair around the whole value")
			}
			return value, nil
		}
	}
	// A directory may hold # or ; so a comment needs a space before it.
	for i := range text {
		if isComment(text[i:]) && (i == 0 || text[i-1] == ' ') {
			return strings.TrimSpace(text[:i]), nil
		}
	}
	return text, nil
}
