package config

import (
	"os"
	"path/filepath"
	"strconv"
)

func slurmNumber(name string) int64 {
	n, _ := strconv.ParseInt(os.Getenv("SLURM_"+name), 10, 32) // unset means no limit
	return n
}

// slurmProcessors returns how many processors the task has, or 0 outside Slurm.
// Not every site binds a task to them.
func slurmProcessors() int64 {
	return leastLimit(slurmNumber("CPUS_PER_TASK"), slurmNumber("CPUS_ON_NODE"))
}

// slurmAllocation returns the bytes that the task has, or 0 if that is not known.
func slurmAllocation() int64 {
	return leastLimit(slurmNumber("MEM_PER_NODE"), slurmNumber("MEM_PER_CPU")*max(slurmProcessors(), 1)) << 20
}

// slurmIsAmbiguous reports whether both variables for memory are set. Slurm sets
// one, so the other comes from the job in which this one was submitted.
func slurmIsAmbiguous() bool {
	return slurmNumber("MEM_PER_NODE") > 0 && slurmNumber("MEM_PER_CPU") > 0
}

// nodeScratch returns the disk that a Slurm node offers to the job, or "". The
// home directory is usually a slow network mount with a quota.
func nodeScratch() string {
	if os.Getenv("SLURM_JOB_ID") == "" {
		return ""
	}
	for _, name := range []string{"SLURM_TMPDIR", "LOCAL_SCRATCH", "TMPDIR"} {
		// Slurm sets TMPDIR to /tmp where the site offers nothing.
		if dir := filepath.Clean(os.Getenv(name)); filepath.IsAbs(dir) && dir != "/tmp" && isDirectory(dir) && !isRAMBacked(dir) {
			return dir
		}
	}
	return ""
}
