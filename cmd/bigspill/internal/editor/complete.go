package editor

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	openQuote = regexp.MustCompile(`^(?:[^"']|"[^"]*"|'[^']*')*["']([^"']*)$`)
	lastName  = regexp.MustCompile(`[\pL_][\pL_0-9]*$`)
)

// complete returns what the end of text may become, and the text before that.
// Inside quotation marks it is a file's name.
func complete(text string, names []string) (head string, choices []string) {
	word := lastName.FindString(text)
	if quoted := openQuote.FindStringSubmatch(text); quoted != nil {
		var dir string
		dir, word = filepath.Split(quoted[1])
		names = filesIn(cmp.Or(dir, "."))
	} else if word == "" {
		return text, nil
	}
	for _, name := range names {
		if strings.HasPrefix(name, word) {
			choices = append(choices, name)
		}
	}
	return strings.TrimSuffix(text, word), choices
}

func filesIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir) // what cannot be listed is not offered
	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r == '"' || r == '\'' }):
		case entry.IsDir():
			names = append(names, name+string(filepath.Separator))
		default:
			names = append(names, name)
		}
	}
	return names
}
