//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")

// TestManual runs each console block of the README and the manual, a page to a
// directory. A line "$ command" is followed by what it prints on both streams,
// in which "…" stands for any text.
func TestManual(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	readme, _ := filepath.Glob("../../README.md")
	if len(pages) == 0 {
		t.Fatal("the manual is missing")
	}
	for _, page := range append(pages, readme...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
				for _, example := range strings.Split("\n"+block[1], "\n$ ")[1:] {
					line, want, _ := strings.Cut(example, "\n")
					checkExample(t, dir, line, strings.TrimSpace(want))
				}
			}
		})
	}
}

func checkExample(t *testing.T, dir, line, want string) {
	cmd := exec.Command("sh", "-c", line)
	cmd.Dir, cmd.Env = dir, environment(dir)
	output, err := cmd.CombinedOutput()
	got := strings.TrimSpace(ramWarning.ReplaceAllString(string(output), ""))
	pattern := strings.ReplaceAll(regexp.QuoteMeta(want), "…", "(?s:.*)")
	if !regexp.MustCompile(`\A` + pattern + `\z`).MatchString(got) {
		t.Errorf("$ %s (%v)\ngot:\n%s\nwant:\n%s", line, err, got, want)
	}
}
