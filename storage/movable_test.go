package storage

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/config"
)

func counting(n int64, from uint64) []uint64 {
	words := make([]uint64, n)
	for i := range words {
		words[i] = from + uint64(i)
	}
	return words
}

func expectWords(t rapid.TB, a *Array, want []uint64) {
	t.Helper()
	got := make([]uint64, a.Len())
	if check(t, a.Span().Read(got, 0)); !slices.Equal(got, want) {
		t.Fatalf("an array of %d words has changed", a.Len())
	}
}

// Leases are scribbled on, so one that overlaps an array shows.
func TestMovableArraysKeepTheirWords(t *testing.T) {
	scratch, cases, evicted := t.TempDir(), 0, 0
	rapid.Check(t, func(t *rapid.T) {
		cases++
		s, err := Open(config.Config{Ramsize: 8 << 20, Scratch: scratch}, nil)
		check(t, err)
		defer func() { check(t, s.Close()) }()
		room := s.IdleRoom().Shared
		var live []modelled
		for step := range uint64(12) {
			switch n := room / 16 * rapid.Int64Range(1, 16).Draw(t, "sixteenths"); rapid.IntRange(0, 3).Draw(t, "action") {
			case 0, 1:
				a, err := s.NewMovable(n/3 + 1)
				check(t, err)
				live = append(live, modelled{a, counting(a.Len(), step<<32)})
				check(t, a.Span().Write(live[len(live)-1].words, 0))
			case 2:
				written := s.Stats().DiskWritten
				lease, err := s.Borrow(context.Background(), n)
				if check(t, err); int64(len(lease.Words())) != n {
					t.Fatalf("borrowed %d words of %d", len(lease.Words()), n)
				}
				if s.Stats().DiskWritten > written {
					evicted++
				}
				clear(lease.Words())
				lease.Release()
			case 3:
				if len(live) > 0 {
					expectWords(t, live[0].Array, live[0].words)
					live[0].Release()
					live = live[1:]
				}
			}
		}
		for _, a := range live {
			expectWords(t, a.Array, a.words)
		}
	})
	if cases >= 20 && evicted == 0 {
		t.Error("nothing was ever evicted")
	}
}

func TestALeaseSparesWhatItIsAskedTo(t *testing.T) {
	s := open(t, config.Config{}, nil)
	third := s.IdleRoom().Shared / 3
	var spans [2]Span
	for i := range spans {
		a, err := s.NewMovable(third)
		check(t, err)
		spans[i] = a.Span()
		check(t, spans[i].Write(counting(third, 0), 0))
	}
	lease, err := s.Borrow(t.Context(), third*3/2, spans[0])
	check(t, err)
	if lease.Release(); spans[0].OnDisk() || !spans[1].OnDisk() {
		t.Errorf("on disk: the spared one %v, the other %v", spans[0].OnDisk(), spans[1].OnDisk())
	}
}

func TestChecksumsBeyondTheirAllowanceGoToAFile(t *testing.T) {
	const words = 1500 * pageWords // whose table needs a second one
	s := open(t, config.Config{}, nil)
	s.scratch.sums.allowance.Store(0)
	a, want := onDisk(t, s, words), counting(words, 1)
	check(t, a.Span().Write(want, 0))
	expectWords(t, a, want)
	table := a.disk.sums.filed
	if table == nil || table.lines.filed == nil {
		t.Fatal("the checksums are on the heap")
	}
	check(t, table.file.write([]uint64{1}, table.place.off+700))
	if err := a.Span().Read(want, 0); err == nil || !strings.Contains(err.Error(), table.file.parts[0].path) {
		t.Errorf("a damaged table gave %v", err)
	}
}

func TestDirectoriesOnOneFileSystemShareItsFreeSpace(t *testing.T) {
	one := t.TempDir()
	two := one + string(os.PathListSeparator) + t.TempDir()
	var free [2]int64
	for i, scratch := range []string{one, two} {
		var err error
		free[i], err = open(t, config.Config{Scratch: scratch}, nil).FreeScratch()
		check(t, err)
	}
	if free[1] > free[0]*3/2 {
		t.Errorf("one directory has %d bytes free, and two have %d", free[0], free[1])
	}
}
