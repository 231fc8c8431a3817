package config

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestCgroupLimit(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"none": {nil, 0},
		"version 2, set on a parent": {map[string]string{
			"proc/self/cgroup":             "0::/a/b\n",
			"sys/fs/cgroup/a/b/memory.max": "max\n",
			"sys/fs/cgroup/a/memory.max":   "1000\n",
			"sys/fs/cgroup/memory.max":     "5000\n",
		}, 1000},
		"throttled below the limit": {map[string]string{
			"proc/self/cgroup":            "0::/a\n",
			"sys/fs/cgroup/a/memory.max":  "1000\n",
			"sys/fs/cgroup/a/memory.high": "600\n",
		}, 600},
		"version 1": {map[string]string{
			"proc/self/cgroup": "3:cpu:/x\n2:memory:/a\n",
			"sys/fs/cgroup/memory/a/memory.limit_in_bytes": "700\n",
		}, 700},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupLimit(root); got != c.want {
			t.Errorf("%s: limit %d, want %d", name, got, c.want)
		}
	}
}

func TestRAMBackedDirectoriesAreKnown(t *testing.T) {
	if mounts, _ := os.ReadFile("/proc/mounts"); !strings.Contains(string(mounts), " /dev/shm tmpfs ") {
		t.Skip("no tmpfs at /dev/shm")
	}
	if !isRAMBacked("/dev/shm/not/made/yet") || isRAMBacked("/proc/not/made/yet") {
		t.Error("only the directory on tmpfs is in RAM")
	}
}

func TestRoomToMap(t *testing.T) {
	for _, c := range []struct {
		policy              string
		address, data, want int64 // KiB
	}{{"0", 0, 0, 0}, {"0", 4000, 0, 2800}, {"0", 4000, 500, 400}, {"2", 4000, 0, 2000}} {
		proc := fstest.MapFS{
			"self/status":              {Data: []byte("Name:\tx\nVmSize:\t 1200 kB\nVmData:\t 100 kB\n")},
			"meminfo":                  {Data: []byte("MemTotal: 1 kB\nCommitLimit:  9000 kB\nCommitted_AS: 7000 kB\n")},
			"sys/vm/overcommit_memory": {Data: []byte(c.policy + "\n")},
		}
		if got := roomToMap(proc, c.address<<10, c.data<<10); got != c.want<<10 {
			t.Errorf("%+v gave %d", c, got>>10)
		}
	}
}
