package storage

import "golang.org/x/sys/unix"

// discard gives pages back to the system. They stay small pages from then on, or a
// huge page around them would bring them back.
func discard(pages []byte) {
	_ = unix.Madvise(pages, unix.MADV_NOHUGEPAGE) // if these fail, the pages only stay
	_ = unix.Madvise(pages, unix.MADV_DONTNEED)
}
