package config

import (
	"runtime"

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

func usableProcessors() int64 { return leastLimit(int64(runtime.GOMAXPROCS(0)), slurmProcessors()) }

// usableMemory returns the least of physical memory, the limit of the process's
// control group, what it may still map, and the Slurm allocation, in bytes.
func usableMemory() int64 {
	allocation := slurmAllocation()
	if slurmIsAmbiguous() && isConfined() {
		allocation = 0 // the group has the true figure
	}
	return leastLimit(physicalMemory(), groupLimit(), mappingLimit(), allocation)
}

// isConfined reports whether a control group allows less than the machine has.
func isConfined() bool {
	limit := groupLimit()
	return 0 < limit && limit < physicalMemory()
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
