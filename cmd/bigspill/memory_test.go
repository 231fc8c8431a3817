//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/bigspill/bigspill/config"
)

// TestMemoryPromise runs the real program, as a test binary is larger, on work
// that does not fit in the least Ramsize.
func TestMemoryPromise(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the program and works on 20 MB numbers")
	}
	s := newSandbox(t)
	s.program = filepath.Join(t.TempDir(), "program")
	if out, err := exec.Command("go", "build", "-o", s.program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	s.run("yes 0123456789abcdef | tr -d '\n' | head -c 50000000 > x.hex", 0)
	s.run(`seq 11000 | sed 's|.*|v&=(3^2000+&)/7^13+i*(5^1400+&)/11^12|' > script; echo '3^(2*10^7)' >> script`, 0)
	for _, line := range []string{
		"bigspill calc < script -o /dev/null",
		"bigspill bench mul --limbs 2.5e6",
		"bigspill bench mul --limbs 7e5 --multiply ssa",
		"bigspill bench print --limbs 4e5 -j 4",
		"bigspill convert x.hex x.spill.lz4",
		"bigspill info x.spill.lz4",
		"bigspill calc 3e6! -o /dev/null --base 16",
		"bigspill pi 3e6 -o /dev/null --memorythreshold 100000",
		"bigspill bern 316228 -o b.txt --memorythreshold 50000",
		"bigspill bern 316228 -o b.txt --memorythreshold 50000 --job b.job",
	} {
		p := s.run(line+" --ramsize 40MiB --stats", 0)
		var stats struct {
			Resident int64 `json:"peak_rss_bytes"`
			Scratch  int64 `json:"peak_scratch_bytes"`
		}
		lines := bytes.Split(bytes.TrimSpace(p.stderr.Bytes()), []byte("\n"))
		if err := json.Unmarshal(lines[len(lines)-1], &stats); err != nil || stats.Scratch == 0 {
			t.Errorf("%s did not spill: %s, %v", line, &p.stderr, err)
		}
		peak := max(stats.Resident, peakOfChild(p))
		if t.Logf("%s: %.1f MiB", line, float64(peak)/(1<<20)); peak > config.PromisedRamsize {
			t.Errorf("%s is over the limit", line)
		}
	}
	s.expectSum("b.txt", "f482a4c5f33af66ea2fe18e6e5b7fef2074a5c0df5f18d13842c3d75af6cbbfe")
	s.run("rm -r b.job script", 0)
	s.expectFiles("b.txt x.hex x.spill.lz4")
}

// peakOfChild returns the peak that time(1) would report. A child starts from
// its parent's figure, so that says nothing, and is 0, unless it is the greater.
func peakOfChild(p *process) int64 {
	var own syscall.Rusage
	child := p.ProcessState.SysUsage().(*syscall.Rusage)
	if syscall.Getrusage(syscall.RUSAGE_SELF, &own) != nil || child.Maxrss <= own.Maxrss {
		return 0
	}
	return child.Maxrss << 10
}
