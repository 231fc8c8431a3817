package storage

import (
	"fmt"
	"sync"
	"unsafe"
)

const (
	wordBytes = 8
	lineWords = 8 // a cache line, and the widest vector
	pageBytes = 4096
	pageWords = pageBytes / wordBytes
)

// The arena is all the memory that a store uses for words. It is mapped once,
// on first use, and its pages become resident only as they are touched.
type arena struct {
	size  int64 // words
	once  sync.Once
	words []uint64
	unmap func() error
	err   error
}

func (a *arena) slice(off, n int64) ([]uint64, error) {
	a.once.Do(func() {
		var data []byte
		if data, a.unmap, a.err = mapAnonymous(int(a.size * wordBytes)); a.err != nil {
			a.err = fmt.Errorf("reserving memory: %w; lower Ramsize", a.err)
		}
		a.words = asWords(data)
	})
	if a.err != nil {
		return nil, a.err
	}
	return a.words[off : off+n : off+n], nil
}

func (a *arena) close() error {
	a.once.Do(func() { a.err = ErrClosed })
	if a.err != nil {
		return nil
	}
	return a.unmap()
}

// alignment puts long buffers on pages, for Directio, and the rest on lines.
func alignment(words int64) int64 {
	if words >= pageWords {
		return pageWords
	}
	return lineWords
}

func asBytes(words []uint64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*wordBytes)
}

func asWords(data []byte) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/wordBytes)
}

func startsOnPage(words []uint64) bool {
	return uintptr(unsafe.Pointer(unsafe.SliceData(words)))%pageBytes == 0
}
