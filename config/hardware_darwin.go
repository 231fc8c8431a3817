package config

import "golang.org/x/sys/unix"

func physicalMemory() int64 {
	n, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 0
	}
	return int64(n)
}

func groupLimit() int64 { return 0 }

func mappingLimit() int64 { return 0 }

func isRAMBacked(string) bool { return false }
