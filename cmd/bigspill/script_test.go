package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"bigspill": main})
}

// TestScripts runs the transcripts in testdata/script.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Setenv("BIGSPILL_SCRATCH", filepath.Join(env.WorkDir, "scratch"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"alter":    alter,
			"fails":    fails,
			"sha256":   checkSHA256,
			"no-files": noFiles,
		},
	})
}

// The tests' directory may be on tmpfs, which rightly earns a warning.
var ramWarning = regexp.MustCompile(`(?m)^bigspill: warning: the scratch directory .* is in RAM.*\n`)

// fails STATUS PATTERN ARGS... runs bigspill, and expects that exit status, no
// output, and one line of error that matches the pattern.
func fails(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec("bigspill", args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
	if ts.ReadFile("stdout") != "" {
		ts.Fatalf("a failure wrote to standard output")
	}
	oneLine := regexp.MustCompile(`\Abigspill: .*(` + args[1] + `).*\n\z`)
	if !oneLine.MatchString(ramWarning.ReplaceAllString(ts.ReadFile("stderr"), "")) {
		ts.Fatalf("want one line of error that matches %q", args[1])
	}
}

// sha256 FILE SUM checks a file, or stdout.
func checkSHA256(ts *testscript.TestScript, _ bool, args []string) {
	if got := fmt.Sprintf("%x", sha256.Sum256([]byte(ts.ReadFile(args[0])))); got != args[1] {
		ts.Fatalf("%s has SHA-256 %s", args[0], got)
	}
}

// no-files PATTERN... expects that nothing matches.
func noFiles(ts *testscript.TestScript, _ bool, patterns []string) {
	for _, pattern := range patterns {
		if left, err := filepath.Glob(ts.MkAbs(pattern)); err != nil || len(left) > 0 {
			ts.Fatalf("found %v, %v", left, err)
		}
	}
}

// alter FILE OFFSET flips the lowest bit of one byte, which leaves a digit a digit.
func alter(ts *testscript.TestScript, _ bool, args []string) {
	offset, err := strconv.Atoi(args[1])
	ts.Check(err)
	content := []byte(ts.ReadFile(args[0]))
	content[offset] ^= 1
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), content, 0o600))
}
