// Package docs tests the Go examples of the manual.
package docs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// An example is a block of Go, and the block of text after it that gives its
// output. It is a whole program, or statements that use an engine named eng and
// may return an error.
type example struct{ page, code, output string }

func examples(t *testing.T) (found []example) {
	block := regexp.MustCompile("(?ms)^```go\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?")
	pages, _ := filepath.Glob("*.md")
	for _, page := range append(pages, "../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range block.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r", ""), -1) {
			found = append(found, example{page, match[1], match[2]})
		}
	}
	return found
}

// build compiles a program with this module's dependencies.
func build(t *testing.T, source string) (binary string) {
	dir := t.TempDir()
	binary, file := filepath.Join(dir, "example.exe"), filepath.Join(dir, "main.go")
	if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command("go", "build", "-o", binary, file).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return binary
}

func (e example) check(t *testing.T, command ...string) {
	run := exec.Command(command[0], command[1:]...)
	run.Dir = t.TempDir()
	run.Env = append(os.Environ(), "HOME="+run.Dir, "XDG_CACHE_HOME="+run.Dir, "LocalAppData="+run.Dir)
	if got, err := run.CombinedOutput(); err != nil || string(got) != e.output {
		t.Errorf("%s:\n%s\nprints\n%s(%v), want\n%s", e.page, e.code, got, err, e.output)
	}
}

const runner = `package main
import (%s)
var fragments = map[string]func(eng *apnum.Engine) error{%s}
func main() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err == nil {
		err = errors.Join(fragments[os.Args[1]](eng), eng.Close())
	}
	if err != nil {
		log.Fatal(err)
	}
}`

// imports returns the imports that source needs, of those that the manual uses.
func imports(source string) (list string) {
	const module = "github.com/bigspill/bigspill/"
	for _, path := range []string{
		"context", "errors", "fmt", "log", "os", "slices", "strings", "math/big",
		module + "apnum", module + "apnum/primes", module + "apnum/product", module + "apnum/special",
		module + "bern", module + "config",
	} {
		if regexp.MustCompile(`(?m)^[^/\n]*\b` + filepath.Base(path) + `\.[A-Z]`).MatchString(source) {
			list += fmt.Sprintf("%q;", path)
		}
	}
	return list
}

func TestGoExamples(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the compiler")
	}
	var fragments []example
	var functions strings.Builder
	for _, e := range examples(t) {
		if strings.HasPrefix(e.code, "package ") {
			e.check(t, build(t, e.code))
			continue
		}
		fmt.Fprintf(&functions, "\"%d\": func(eng *apnum.Engine) error {\n%s\nreturn nil\n},\n", len(fragments), e.code)
		fragments = append(fragments, e)
	}
	if len(fragments) == 0 {
		t.Fatal("no examples were found")
	}
	binary := build(t, fmt.Sprintf(runner, imports(runner+functions.String()), &functions))
	for i, e := range fragments {
		e.check(t, binary, fmt.Sprint(i))
	}
}
