//go:build unix

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// Each run is killed once it has saved a few checkpoints, so the work ends only if
// the runs build on each other.
func TestKilledWorkResumes(t *testing.T) {
	for name, args := range map[string][]string{
		"pi":        {"pi", "12000"},
		"factorial": {"calc", "4000!"},
		"script":    {"calc", "x = 7^400000; y = isqrt(x + 1) % 10^900; y/3; exp(i/3) * e", "--digits", "700"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sh := newJobShell(t, "home")
			want, err := sh.command(append([]string{"bigspill"}, args...)...).Output()
			if err != nil {
				t.Fatal(err)
			}
			args = slices.Concat([]string{"bigspill"}, args, []string{"--job", "d", "--save-every", "0", "-o", "out.txt"})
			const mostRuns = 100
			kills := 0
			for ; kills < mostRuns && sh.killAfterSaves(args, 3); kills++ {
			}
			if got, err := os.ReadFile(filepath.Join(sh.dir, "out.txt")); !bytes.Equal(got, want) || kills == mostRuns {
				t.Fatalf("after %d kills: %.60q, %v", kills, got, err)
			}
			t.Log(kills, "kills")
			sh.expect(`(?s)\Ajob +\S.*\nstate +finished\n`, "bigspill", "job", "status", "d")
		})
	}
}

// The job in testdata was killed after one node of its series. That damage to the node is
// noticed shows that it is still found by its name.
func TestJobOfVersion2Resumes(t *testing.T) {
	for warning, damaged := range map[string]bool{"": false, "bigspill: warning: the checkpoint .* is damaged.*\n": true} {
		sh := newJobShell(t, "home")
		err := os.CopyFS(filepath.Join(sh.dir, "d"), os.DirFS("testdata/job-v2"))
		if files, _ := filepath.Glob(filepath.Join(sh.dir, "d", "checkpoints", "*")); err == nil && damaged {
			err = os.Truncate(files[0], 100)
		}
		if err != nil {
			t.Fatal(err)
		}
		sh.expect(`\A`+warning+`3\.14159\d+80163363887421637140\n\z`, "bigspill", "pi", "12000", "--job", "d", "--save-every", "0")
	}
}

// killAfterSaves runs a job in d, and reports whether it had to kill that for
// having saved so many new checkpoints.
func (sh jobShell) killAfterSaves(args []string, saves int) bool {
	seen := map[string]bool{}
	look := func() {
		for _, last := range []string{"1of1", "2of2", "3of3", "5of5", "8of8"} {
			files, _ := filepath.Glob(filepath.Join(sh.dir, "d", "checkpoints", "*."+last+".spill"))
			for _, file := range files {
				seen[file] = true
			}
		}
	}
	look()
	enough, run, said := len(seen)+saves, sh.command(args...), new(bytes.Buffer)
	run.Stderr = said
	if err := run.Start(); err != nil {
		sh.t.Fatal(err)
	}
	done := make(chan error)
	go func() { done <- run.Wait() }()
	for {
		select {
		case err := <-done:
			if text := ramWarning.ReplaceAllString(said.String(), ""); text != "" || run.ProcessState.Exited() && err != nil {
				sh.t.Fatalf("%v: %s", err, text)
			}
			return err != nil
		case <-time.After(2 * time.Millisecond):
			if look(); len(seen) >= enough {
				_ = run.Process.Kill() // it may have ended
			}
		}
	}
}
