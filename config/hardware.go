package config

import (
	"os"
	"strconv"

	"github.com/klauspost/cpuid/v2"
)

// detectCaches returns the sizes in bytes of one core's caches and their lines.
func detectCaches() (l1, l2, line int64) {
	known := func(detected, least, usual int) int64 {
		if detected < least {
			return int64(usual)
		}
		return int64(detected)
	}
	c := &cpuid.CPU
	return known(c.Cache.L1D, 4<<10, 32<<10), known(c.Cache.L2, 64<<10, 512<<10), known(c.CacheLine, 16, 64)
}

// usableMemory returns the least of physical memory, the limit of the
// process's control group and the Slurm allocation, in bytes.
func usableMemory() int64 {
	return leastLimit(physicalMemory(), groupLimit(), slurmAllocation())
}

// leastLimit returns the least positive limit, or 0 if there is none.
func leastLimit(limits ...int64) int64 {
	var least int64
	for _, limit := range limits {
		if limit > 0 && (least == 0 || limit < least) {
			least = limit
		}
	}
	return least
}

func slurmAllocation() int64 {
	number := func(name string) int64 {
		n, _ := strconv.ParseInt(os.Getenv(name), 10, 32) // unset means no limit
		return n
	}
	cpus := max(leastLimit(number("SLURM_CPUS_PER_TASK"), number("SLURM_CPUS_ON_NODE")), 1)
	return leastLimit(number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU")*cpus) << 20
}
