package command

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"github.com/bigspill/bigspill/config"
)

// shedIdleCode unmaps the pages of the program's file, now and then, until ctx ends.
// Those still in use come back from the page cache. Badger and what it links in,
// such as net/http and protobuf, run only at start-up or for a moment, yet they
// would leave megabytes resident.
func shedIdleCode(ctx context.Context, cfg config.Config) {
	const (
		roomy  = 1 << 30 // from this Ramsize on, the share for code has room to spare
		period = 250 * time.Millisecond
		brief  = 5 * time.Millisecond // a shorter run cannot fill its budget
	)
	if cfg.Ramsize >= roomy {
		return
	}
	mappings := cleanMappings()
	shed := func() {
		for _, m := range mappings {
			m.advise(unix.MADV_DONTNEED)
		}
	}
	shed()
	go func() {
		time.Sleep(brief)
		for _, m := range mappings {
			m.partition()
		}
		for ; ctx.Err() == nil; time.Sleep(period) {
			shed()
		}
	}()
}

type mapping struct{ start, end uintptr }

func (m mapping) advise(advice uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, m.start, m.end-m.start, advice) // if it fails, the pages stay
}

// partition makes the kernel see m as many short mappings, by advising every other
// piece differently. A fault may map a whole folio of the page cache, which can be
// megabytes long, but never goes beyond its mapping.
func (m mapping) partition() {
	const piece = 16 << 10
	for at := (m.start + piece - 1) &^ (piece - 1); at+piece <= m.end; at += 2 * piece {
		mapping{at, at + piece}.advise(unix.MADV_RANDOM)
	}
}

// cleanMappings lists the read-only mappings that still match their files. Before
// the engine opens, those are the program's own, and they last as long as it does.
func cleanMappings() (clean []mapping) {
	text, _ := os.ReadFile("/proc/self/smaps")
	var m mapping
	for line := range strings.Lines(string(text)) {
		if strings.Contains(line, " /") && (strings.Contains(line, " r-xp ") || strings.Contains(line, " r--p ")) {
			_, _ = fmt.Sscanf(line, "%x-%x", &m.start, &m.end)
		} else if changed, ok := strings.CutPrefix(line, "Anonymous:"); ok {
			// Pages that the loader has relocated could not be read back.
			if m.start < m.end && strings.TrimSpace(changed) == "0 kB" {
				clean = append(clean, m)
			}
			m = mapping{}
		}
	}
	return clean
}
