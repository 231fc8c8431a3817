package config

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func physicalMemory() int64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return 0
	}
	return int64(info.Totalram) * int64(info.Unit)
}

// isRAMBacked reports whether dir, which need not exist yet, is on tmpfs or ramfs.
func isRAMBacked(dir string) bool {
	var stat unix.Statfs_t
	for unix.Statfs(dir, &stat) != nil && dir != path.Dir(dir) {
		dir = path.Dir(dir)
	}
	kind := uint32(stat.Type)
	return kind == unix.TMPFS_MAGIC || kind == unix.RAMFS_MAGIC
}

func mappingLimit() int64 {
	rlimit := func(resource int) int64 {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur > math.MaxInt64 {
			return 0
		}
		return int64(limit.Cur)
	}
	return roomToMap(os.DirFS("/proc"), rlimit(unix.RLIMIT_AS), rlimit(unix.RLIMIT_DATA))
}

// roomToMap returns how many more bytes the process may map, or 0 for any number.
// Reserved addresses count, and the Go runtime starts with over a gigabyte of them.
func roomToMap(proc fs.FS, addressLimit, dataLimit int64) int64 {
	figure := func(file, name string) int64 {
		var kibibytes int64
		text, _ := fs.ReadFile(proc, file)
		_, rest, _ := strings.Cut(string(text), "\n"+name+":")
		_, _ = fmt.Sscan(rest, &kibibytes) // what is not there is 0
		return kibibytes << 10
	}
	left := func(limit int64, file, used string) int64 {
		if limit == 0 {
			return 0
		}
		return max(limit-figure(file, used), 1)
	}
	var commitLimit int64
	if policy, _ := fs.ReadFile(proc, "sys/vm/overcommit_memory"); strings.TrimSpace(string(policy)) == "2" {
		commitLimit = figure("meminfo", "CommitLimit")
	}
	return leastLimit(left(addressLimit, "self/status", "VmSize"), left(dataLimit, "self/status", "VmData"),
		left(commitLimit, "meminfo", "Committed_AS"))
}

func groupLimit() int64 { return cgroupLimit(os.DirFS("/")) }

// cgroupLimit returns the tightest memory limit on the process's control
// group or any group above it, under either version of cgroups.
func cgroupLimit(root fs.FS) int64 {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // no file, no limit
	var least int64
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) != 3 {
			continue
		}
		// Past memory.high a process is not killed, but it crawls.
		mount, names := "sys/fs/cgroup", []string{"memory.max", "memory.high"}
		if fields[1] != "" {
			if !slices.Contains(strings.Split(fields[1], ","), "memory") {
				continue
			}
			mount, names = "sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}
		}
		for dir := path.Join("/", fields[2]); ; dir = path.Dir(dir) {
			for _, name := range names {
				text, _ := fs.ReadFile(root, path.Join(mount, dir, name))
				limit, _ := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64) // "max" gives 0
				least = leastLimit(least, limit)
			}
			if dir == "/" {
				break
			}
		}
	}
	return least
}
