package storage

import (
	"slices"
	"testing"

	"github.com/bigspill/bigspill/config"
)

func TestBallastTakesRoomFromArraysAndLeavesTheirWords(t *testing.T) {
	s := open(t, config.Config{}, nil)
	const words = 1000
	fill := func() (arrays []*Array) {
		for a, ok := s.NewInMemory(words); ok; a, ok = s.NewInMemory(words) {
			check(t, a.Span().Write(slices.Repeat([]uint64{7}, words), 0))
			arrays = append(arrays, a)
		}
		return arrays
	}
	release := func(arrays []*Array) {
		for _, a := range arrays {
			if slices.Contains(a.Span().Words(), 0) {
				t.Fatal("an array lost its words")
			}
			a.Release()
		}
	}
	all, b := fill(), s.NewBallast()
	if got := b.Set(1 << 30); got != 0 {
		t.Errorf("a full store gave up %d bytes", got)
	}
	release(all[10:])
	taken := b.Set(1 << 30)
	rest := fill()
	if lost := int64(len(all)-10-len(rest)) * words * wordBytes; taken < 512<<10 || lost < taken*9/10 {
		t.Errorf("%d bytes of ballast displaced %d", taken, lost)
	}
	release(append(rest, all[:10]...))
	if b.Set(0); s.Stats().Memory != 0 || len(fill()) != len(all) {
		t.Errorf("the room did not come back: %+v", s.Stats())
	}
}
