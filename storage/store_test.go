package storage

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/config"
)

func check(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, cfg config.Config, fsys FS) *Store {
	t.Helper()
	cfg.Ramsize = 8 << 20
	if cfg.Scratch == "" {
		cfg.Scratch = t.TempDir()
	}
	s, err := Open(cfg, fsys)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func onDisk(t *testing.T, s *Store, words int64) *Array {
	t.Helper()
	a, err := s.NewOnDisk(words)
	check(t, err)
	return a
}

func names(t *testing.T, dir string) (list []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	for _, entry := range entries {
		list = append(list, entry.Name())
	}
	return list
}

// directSettings returns the values of Directio that work in the test's directories.
func directSettings(t *testing.T) []bool {
	if _, err := open(t, config.Config{Directio: true}, nil).NewOnDisk(1); err != nil {
		t.Logf("no direct I/O here: %v", err)
		return []bool{false}
	}
	return []bool{false, true}
}

// A modelled array is an array and a slice that must hold the same words.
type modelled struct {
	*Array
	words []uint64
}

func TestArraysBehaveLikeSlices(t *testing.T) {
	scratch, direct := t.TempDir(), directSettings(t)
	rapid.Check(t, func(t *rapid.T) {
		s, err := Open(config.Config{
			Ramsize: 8 << 20, Scratch: scratch, Memorythreshold: 300,
			Blocksize: rapid.SampledFrom([]int64{40, 512, 700}).Draw(t, "Blocksize"),
			Directio:  rapid.SampledFrom(direct).Draw(t, "Directio"),
		}, nil)
		check(t, err)
		defer func() { check(t, s.Close()) }()
		var arrays []modelled
		next := uint64(0)
		fill := func(words []uint64) []uint64 {
			for i := range words {
				next++
				words[i] = next
			}
			return words
		}
		pick := func() (Span, []uint64) {
			a := rapid.SampledFrom(arrays).Draw(t, "array")
			lo := rapid.Int64Range(0, a.Len()).Draw(t, "lo") &^ rapid.SampledFrom([]int64{0, pageWords - 1}).Draw(t, "alignment")
			hi := a.Len() - rapid.Int64Range(0, a.Len()-lo).Draw(t, "rest")
			return a.Span().Slice(lo, hi), a.words[lo:hi]
		}

		for range 4 {
			a, err := s.New(rapid.SampledFrom([]int64{0, 7, 300, 301, 1024, 3000}).Draw(t, "length"))
			check(t, err)
			if a.Span().InMemory() != (a.Len() <= 300) {
				t.Fatalf("%d words are in the wrong place", a.Len())
			}
			arrays = append(arrays, modelled{a, fill(make([]uint64, a.Len()))})
			check(t, a.Span().Write(arrays[len(arrays)-1].words, 0))

			span, model := pick()
			check(t, span.Write(fill(model), 0))

			span, model = pick()
			access := rapid.SampledFrom([]Access{ReadOnly, WriteOnly, ReadWrite}).Draw(t, "access")
			check(t, span.Visit(access, func(window []uint64) error {
				if access != WriteOnly && !slices.Equal(window, model[:len(window)]) {
					t.Fatal("a window shows the wrong words")
				}
				if access != ReadOnly {
					copy(model, fill(window))
				}
				model = model[len(window):]
				return nil
			}))

			dst, dstModel := pick()
			if src, model := pick(); src.array != dst.array && src.len <= dst.len {
				check(t, s.Copy(context.Background(), dst, src))
				copy(dstModel, model)
			}
		}
		for _, a := range arrays {
			lease, err := s.Lease(context.Background(), a.Len()) // aligned, unlike the models
			check(t, err)
			if check(t, a.Span().Read(lease.Words(), 0)); !slices.Equal(lease.Words(), a.words) {
				t.Fatal("an array differs from its model")
			}
			lease.Release()
			if a.Release(); a.Retain() || !errors.Is(a.Span().Read(nil, 0), ErrReleased) {
				t.Fatal("an array outlives its release")
			}
		}
	})
}

func TestWritersCanShareAPage(t *testing.T) {
	for _, direct := range directSettings(t) {
		const writers, share = 16, 100
		a := onDisk(t, open(t, config.Config{Directio: direct}, nil), writers*share)
		want := make([]uint64, a.Len())
		var group sync.WaitGroup
		for i := range writers {
			mine := want[i*share:][:share]
			copy(mine, slices.Repeat([]uint64{uint64(i + 1)}, share))
			group.Go(func() {
				if err := a.Span().Write(mine, int64(i*share)); err != nil {
					t.Error(err)
				}
			})
		}
		group.Wait()
		got := make([]uint64, a.Len())
		if check(t, a.Span().Read(got, 0)); !slices.Equal(got, want) {
			t.Errorf("Directio %v: a write was lost", direct)
		}
	}
}

func TestFreeListNeverHandsOutAWordTwice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const size = 200
		var list freeList
		var taken []extent
		list.put(extent{0, size})
		for range 40 {
			if i := rapid.IntRange(-len(taken), len(taken)).Draw(t, "put back"); i > 0 {
				list.put(taken[i-1])
				taken = slices.Delete(taken, i-1, i)
			}
			align := rapid.Int64Range(1, 8).Draw(t, "align")
			if e, ok := list.take(rapid.Int64Range(1, 40).Draw(t, "n"), align, anywhere); ok {
				overlaps := func(other extent) bool { return other.off < e.end() && e.off < other.end() }
				if e.off%align != 0 || e.end() > size || slices.ContainsFunc(taken, overlaps) {
					t.Fatalf("took %v beside %v", e, taken)
				}
				taken = append(taken, e)
			}
		}
		for _, e := range taken {
			list.put(e)
		}
		if list.tail(size) != size || list.words != size {
			t.Fatalf("what was put back is in pieces: %v", list)
		}
	})
}

func TestLeasesWaitTheirTurn(t *testing.T) {
	s, ctx := open(t, config.Config{}, nil), context.Background()
	if _, err := s.Lease(ctx, s.MaxLease()+1); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a lease beyond the budget: %v", err)
	}
	stalled, granted := make(chan struct{}, 2), make(chan error)
	s.SetHooks(Hooks{Stall: func(wait func()) { stalled <- struct{}{}; wait() }})
	held, err := s.Lease(ctx, 1)
	check(t, err)
	go func() {
		whole, err := s.Lease(ctx, s.MaxLease())
		if err == nil {
			whole.Release()
		}
		granted <- err
	}()
	<-stalled

	impatient, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := s.Lease(impatient, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("a short lease overtook a long one: %v", err)
	}
	held.Release()
	check(t, <-granted)
}

func TestAnyNumberOfArraysNeedFewFiles(t *testing.T) {
	dir := t.TempDir()
	s := open(t, config.Config{Scratch: dir, Blocksize: 8}, nil)
	for range 3 * maxOwnFiles {
		onDisk(t, s, 8*ownFileBlocks)
	}
	files := names(t, dir)
	if len(files) != maxOwnFiles+2 {
		t.Errorf("%d files, want those of their own, the pool and the lock", len(files))
	}
	for _, name := range files {
		if info, _ := os.Stat(filepath.Join(dir, name)); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("%s has mode %v", name, info.Mode())
		}
	}
	if check(t, s.Close()); len(names(t, dir)) > 0 {
		t.Errorf("Close leaves %v", names(t, dir))
	}
}

func TestOpenSweepsOnlyTheDead(t *testing.T) {
	dir := t.TempDir()
	onDisk(t, open(t, config.Config{Scratch: dir}, nil), 10)
	write := func(list ...string) {
		for _, name := range list {
			check(t, os.WriteFile(filepath.Join(dir, name), nil, 0o600))
		}
	}
	write("notes.lock", "bigspill-otherhost-x.lock", "bigspill-otherhost-x.1")
	want := names(t, dir)
	write(hostPrefix()+"dead.lock", hostPrefix()+"dead.1", hostPrefix()+"dead.22")
	if open(t, config.Config{Scratch: dir}, nil); !slices.Equal(names(t, dir), want) {
		t.Errorf("after the sweep: %v, want %v", names(t, dir), want)
	}
}

func TestAFaultUnderAMappingIsAnError(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapping cannot outrun its file here")
	}
	a := onDisk(t, open(t, config.Config{}, nil), 1000)
	check(t, a.Span().Write(make([]uint64, a.Len()), 0))
	check(t, a.disk.file.truncate(0))
	err := a.Span().Visit(ReadOnly, func([]uint64) error { return nil })
	if err == nil || !strings.Contains(err.Error(), "under the mapping") {
		t.Errorf("got %v", err)
	}
}

func TestAHopelessArrayIsRefused(t *testing.T) {
	s, reclaimed := open(t, config.Config{}, nil), false
	s.SetHooks(Hooks{Reclaim: func(urgent bool) { reclaimed = urgent }})
	if _, err := s.New(MaxWords); !errors.Is(err, ErrNoSpace) || !reclaimed || s.Stats().PeakScratch > 0 {
		t.Errorf("got %v, reclaimed %v, %+v", err, reclaimed, s.Stats())
	}
}
