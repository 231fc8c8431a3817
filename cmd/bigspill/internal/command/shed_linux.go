package command

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/bigspill/bigspill/config"
)

// shedStartupPages unmaps the pages of the program's file that it has touched so
// far; those still in use come back from the page cache. Badger links in packages
// such as net/http and protobuf, whose initialisers leave megabytes resident that
// no command looks at again.
func shedStartupPages(cfg config.Config) {
	const roomy = 1 << 30 // from here on, the share of Ramsize for code has room to spare
	if cfg.Ramsize >= roomy {
		return
	}
	mappings, _ := os.ReadFile("/proc/self/smaps")
	var start, end uintptr
	for line := range strings.Lines(string(mappings)) {
		if strings.Contains(line, " /") && (strings.Contains(line, " r-xp ") || strings.Contains(line, " r--p ")) {
			_, _ = fmt.Sscanf(line, "%x-%x", &start, &end)
		} else if changed, ok := strings.CutPrefix(line, "Anonymous:"); ok {
			// Pages that the loader has relocated could not be read back.
			if start < end && strings.TrimSpace(changed) == "0 kB" {
				_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, unix.MADV_DONTNEED) // if it fails, they stay
			}
			start, end = 0, 0
		}
	}
}
