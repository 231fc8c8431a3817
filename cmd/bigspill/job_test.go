//go:build unix

package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

// A jobShell runs commands in one directory.
type jobShell struct {
	t   *testing.T
	dir string
	env []string
}

func newJobShell(t *testing.T, name string, env ...string) jobShell {
	dir := filepath.Join(t.TempDir(), name)
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	return jobShell{t, dir, append(env, "PATH="+os.Getenv("PATH"), "HOME="+dir, "BIGSPILL_SCRATCH=scratch")}
}

func (sh jobShell) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(sh.t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Env = sh.dir, sh.env
	return cmd
}

// expect runs a command whose output must match a pattern, and returns the match and its groups.
func (sh jobShell) expect(pattern string, args ...string) []string {
	sh.t.Helper()
	out, _ := sh.command(args...).CombinedOutput()
	sh.t.Logf("$ %q\n%s", args, out)
	match := regexp.MustCompile(pattern).FindStringSubmatch(ramWarning.ReplaceAllString(string(out), ""))
	if match == nil {
		sh.t.Fatalf("want %q", pattern)
	}
	return match
}

// await repeats a command until its output matches a pattern.
func (sh jobShell) await(pattern string, args ...string) {
	sh.t.Helper()
	for deadline := time.Now().Add(10 * time.Minute); time.Now().Before(deadline); time.Sleep(200 * time.Millisecond) {
		if out, err := sh.command(args...).Output(); err == nil && regexp.MustCompile(pattern).Match(out) {
			return
		}
	}
	sh.expect(pattern, args...)
}

func TestLongRunGetsAJobAndSaysHowToResume(t *testing.T) {
	t.Parallel()
	sh := newJobShell(t, "home")
	// The method makes it long on any machine, though it needs little disk.
	args, job := []string{"bigspill", "bern", "1e7", "--method", "zeta", "-j", "1", "-o", "b.txt"}, "scratch/bern-10000000.job"
	greetings := map[syscall.Signal]string{syscall.SIGINT: "the work is kept in", syscall.SIGTERM: "resuming from"}
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		run, said := sh.command(args...), new(bytes.Buffer)
		run.Stderr = said
		if err := run.Start(); err != nil {
			t.Fatal(err)
		}
		sh.await(`(?s)state +running in stage.* running\n\z`, "bigspill", "job", "status", job)
		if signal == syscall.SIGINT {
			sh.expect("job in use: another process is running .*"+job, args...)
		}
		_ = run.Process.Signal(signal)
		_ = run.Wait()
		want := fmt.Sprintf(`(?s)%s \S*%s.*interrupted; run the same command to resume from \S*%[2]s\n\z`, greetings[signal], job)
		if !endedBy(run.ProcessState, signal) || !regexp.MustCompile(want).Match(said.Bytes()) {
			t.Fatalf("%v: %s", run.ProcessState, said)
		}
	}
	sh.expect(`(?s)state +stopped in stage.*legs +2\n`, "bigspill", "job", "status", job)
	sh.expect(`\Ascratch\n\z`, "ls")
}

func (sh jobShell) lockShard(job string, shard int) *flock.Flock {
	sh.expect(`\A\z`, "mkdir", "-p", job+"/workers")
	lock := flock.New(filepath.Join(sh.dir, job, "workers", fmt.Sprintf("%05d.lock", shard)))
	if err := lock.Lock(); err != nil {
		sh.t.Fatal(err)
	}
	return lock
}

// The cluster of .ci/slurm has two processors, and allows arrays of four tasks.
func TestRealSlurm(t *testing.T) {
	conf := os.Getenv("TEST_SLURM_CONF")
	if conf == "" {
		t.Skip("run it under .ci/slurm")
	}
	const job, output = `a "job" of 'ours' $HOME %j 5%`, `B $(date) "1e6".txt`
	sh := newJobShell(t, "it's `id` & $PATH", "SLURM_CONF="+conf)
	submit := []string{"bigspill", "job", "slurm", job, "--partition", "test", "--account", "maths", "--time", "30", "--ramsize", "64MiB", "-j", "1", "-o", output}
	sh.expect(`\A\z`, "bigspill", "job", "init", job, "--bern", "1e6", "--shards", "6")
	sh.expect("sbatch failed.*nvalid partition", "bigspill", "job", "slurm", job, "--partition", "absent")

	ids := sh.expect(`\Ajob (\d+) computes shards 0-3\njob (\d+) computes shards 4-5\njob (\d+) writes `, append(submit, "--sbatch=--hold")...)[1:]
	sh.expect(`\A(test maths 30:00\n)+\z`, "squeue", "--noheader", "--format=%P %a %l")
	sh.expect(`\Aalready in the queue: shards 0-5\njob `+ids[2]+" writes ", submit...)

	// Holding the locks of two shards keeps their tasks running until one is requeued and one cancelled.
	locks := []*flock.Flock{sh.lockShard(job, 0), sh.lockShard(job, 2)}
	log := func(task string) string { return filepath.Join(job, "slurm", "work-"+ids[0]+"_"+task+".log") }
	sh.expect(`\A\z`, "scontrol", "release", strings.Join(ids, ","))
	sh.await("waiting for it", "cat", log("0"))
	sh.await("waiting for it", "cat", log("2"))
	sh.expect(`\A\z`, "scontrol", "requeue", ids[0]+"_0")
	sh.expect(`\A\z`, "scancel", ids[0]+"_2")
	sh.await("interrupted; run the same command", "cat", log("2"))
	sh.await("PENDING", "squeue", "--noheader", "--format=%T", "--jobs", ids[0]+"_0")
	sh.expect(`\A\z`, "scontrol", "update", "JobId="+ids[0]+"_0", "StartTime=now") // not in two minutes

	sh.expect(`\Aalready in the queue: .*\njob \d+ computes shard 2\njob \d+ writes `, submit...)
	for _, lock := range locks {
		_ = lock.Close()
	}
	sh.await(`\A\z`, "squeue", "--noheader")
	text, err := os.ReadFile(filepath.Join(sh.dir, output))
	if sum := fmt.Sprintf("%x", sha256.Sum256(text)); sum != "ba1f991940836be3a986be664cb925192b1babfe3a7384b2ff19370ae4e5009f" {
		t.Errorf("the output has SHA-256 %s, %v", sum, err)
	}
	sh.expect(`(?s)state +finished\n.*legs +7\n.* of 64 MiB +done\n`, "bigspill", "job", "status", job)
	sh.expect("nothing to submit", submit...)

	// A backslash changes how Slurm reads the name of a log.
	const odd = `back\slash %j`
	sh.expect(`\A\z`, "bigspill", "job", "init", odd, "--bern", "12", "--shards", "1")
	sh.expect("computes shard 0", "bigspill", "job", "slurm", odd)
	sh.await(`\A\z`, "squeue", "--noheader")
	sh.expect(`\A-691/2730\n\z`, "cat", odd+"/bernoulli-12.txt", odd+"/slurm/work.log")
}

// endedBy reports whether a process ended as it should after a signal: of SIGINT
// itself, so that a shell stops its loop, and otherwise with status 130.
func endedBy(state *os.ProcessState, signal syscall.Signal) bool {
	if status := state.Sys().(syscall.WaitStatus); signal == syscall.SIGINT {
		return status.Signaled() && status.Signal() == signal
	}
	return state.ExitCode() == 130
}
