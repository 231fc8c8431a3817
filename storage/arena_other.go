//go:build !linux

package storage

import "github.com/edsrzf/mmap-go"

func mapAnonymous(n int) ([]byte, func() error, error) {
	m, err := mmap.MapRegion(nil, n, mmap.RDWR, mmap.ANON, 0)
	return m, m.Unmap, err
}
