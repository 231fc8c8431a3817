package ntt

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// standInDisks makes each directory a disk that moves so many bytes a second, or any number if that is 0.
type standInDisks struct {
	storage.FS
	rate float64

	mu    sync.Mutex
	moved map[string]int       // by directory
	busy  map[string]time.Time // until when
}

type standInFile struct {
	storage.File
	disks *standInDisks
	dir   string
}

func (d *standInDisks) OpenFile(name string, flag int, perm fs.FileMode) (storage.File, error) {
	file, err := d.FS.OpenFile(name, flag, perm)
	return standInFile{file, d, filepath.Dir(name)}, err
}

func (f standInFile) await(bytes int) {
	d := f.disks
	d.mu.Lock()
	d.moved[f.dir] += bytes
	done := time.Now()
	if d.rate > 0 {
		done = done.Add(max(time.Until(d.busy[f.dir]), 0) + time.Duration(float64(bytes)/d.rate*1e9))
	}
	d.busy[f.dir] = done
	d.mu.Unlock()
	time.Sleep(time.Until(done))
}

func (f standInFile) ReadAt(p []byte, off int64) (int, error) {
	f.await(len(p))
	return f.File.ReadAt(p, off)
}

func (f standInFile) WriteAt(p []byte, off int64) (int, error) {
	f.await(len(p))
	return f.File.WriteAt(p, off)
}

// onDisks returns a product of two numbers of n words that runs on so many stand-in disks.
func onDisks(t testing.TB, count int, rate float64, cfg config.Config, n int) (disks *standInDisks, mul, check func()) {
	var dirs []string
	for range count {
		dirs = append(dirs, t.TempDir())
	}
	cfg.Scratch, cfg.NProcessors = strings.Join(dirs, string(os.PathListSeparator)), 2
	disks = &standInDisks{FS: storage.OS(), moved: map[string]int{}, busy: map[string]time.Time{}}
	m := open(t, cfg, disks)
	x, y := numberOf(n, dense, 1), numberOf(n, dense, 2)
	xs, ys, z := place(t, m, x, true), place(t, m, y, true), place(t, m, make([]uint64, 2*n), true)
	disks.rate = rate
	return disks, func() { must(t, m.Mul(t.Context(), z, xs, ys)) }, func() { checkProduct(t, wordsOf(t, z), x, y) }
}

func TestDisksShareTheTraffic(t *testing.T) {
	disks, mul, check := onDisks(t, 3, 0, config.Config{Maxblocksize: 1 << 17}, 200_000)
	mul()
	check()
	total := 0
	for _, bytes := range disks.moved {
		total += bytes
	}
	for _, bytes := range disks.moved {
		if 4*bytes < total || 5*bytes > 2*total {
			t.Fatalf("the disks moved %v", disks.moved)
		}
	}
}

// BenchmarkDisks multiplies within 40 MiB on disks of 100 MB/s.
func BenchmarkDisks(b *testing.B) {
	for _, count := range []int{1, 2, 4} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			_, mul, check := onDisks(b, count, 100e6, config.Config{Ramsize: 40 << 20, Diskrate: 100e6}, 3e6)
			for b.Loop() {
				mul()
			}
			check()
		})
	}
}
