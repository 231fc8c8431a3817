package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestSlurmAllocationLimitsTheDefault(t *testing.T) {
	isolate(t)
	t.Setenv("SLURM_MEM_PER_CPU", "100")
	t.Setenv("SLURM_CPUS_PER_TASK", "2")
	if got := Default().Ramsize; got != 100<<20 {
		t.Errorf("Ramsize %d, want half of 200 MiB", got)
	}
	t.Setenv("SLURM_CPUS_PER_TASK", "1")
	if got := Default().NProcessors; got != 1 {
		t.Errorf("%d threads", got)
	}
	t.Setenv("SLURM_MEM_PER_NODE", "400")
	if c, all := warningsOf(t, nil); isConfined() == (c.Ramsize == 50<<20) || isConfined() == strings.Contains(all, "stale") {
		t.Errorf("with a stale variable, Ramsize %d and %q", c.Ramsize, all)
	}
}

func TestASlurmJobSpillsToItsNode(t *testing.T) {
	node, _ := os.Getwd() // which is seldom in RAM
	if isolate(t); isRAMBacked(node) {
		t.Skip("the source is in RAM")
	}
	home := Default().ScratchDirs()
	t.Setenv("SLURM_JOB_ID", "7")
	t.Setenv("TMPDIR", "/tmp")
	t.Setenv("SLURM_TMPDIR", filepath.Join(node, "missing"))
	if got := Default().ScratchDirs(); !slices.Equal(got, home) {
		t.Errorf("with no offer, Scratch is %q", got)
	}
	t.Setenv("TMPDIR", node)
	if c := Default(); filepath.Dir(c.Scratch) != node || !slices.Equal(c.LastingDirs(), home) {
		t.Errorf("Scratch is %q, and lasting files go to %q", c.Scratch, c.LastingDirs())
	}
}
