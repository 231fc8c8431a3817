//go:build !linux

package storage

func discard([]byte) {}
