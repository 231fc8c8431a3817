package config

import (
	"io/fs"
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
		mount, name := "sys/fs/cgroup", "memory.max"
		if fields[1] != "" {
			if !slices.Contains(strings.Split(fields[1], ","), "memory") {
				continue
			}
			mount, name = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		}
		for dir := path.Join("/", fields[2]); ; dir = path.Dir(dir) {
			text, _ := fs.ReadFile(root, path.Join(mount, dir, name))
			limit, _ := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64) // "max" gives 0
			least = leastLimit(least, limit)
			if dir == "/" {
				break
			}
		}
	}
	return least
}
