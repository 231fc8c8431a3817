package apnum_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/zeebo/xxh3"
	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantNumber returns a check of a number that comes with an error, by its text.
func wantNumber(t rapid.TB, what, want string) func(apnum.Number, error) {
	return func(n apnum.Number, err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("%s: %v", what, err)
		}
		wantValue(t, what, want)(n.String(), n.Err())
	}
}

func TestNumberFilesRoundTrip(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.spill")
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a, b := drawBig(t, 800, "a"), drawBig(t, 100, "b")
		var x apnum.Number = eng.IntFromBig(a)
		if b.Sign() != 0 {
			x = eng.UnreducedRat(eng.IntFromBig(a), eng.IntFromBig(b))
		}
		want := x.String()

		check(t, x.Save(path))
		wantNumber(t, "Load", want)(eng.Load(path))
		wantNumber(t, "ReadNumber", want)(eng.ReadNumber(bytes.NewReader(must(os.ReadFile(path))), 0))
		for range 2 {
			check(t, x.SwapTo(path))
			if !errors.Is(x.Err(), apnum.ErrReleased) {
				t.Fatalf("after SwapTo: %v", x.Err())
			}
			wantValue(t, "the bits in the header", int64(a.BitLen()))(must(eng.Inspect(path)).Parts[0].Bits, nil)
			wantNumber(t, "Load after SwapTo", want)(eng.Load(path))
			x = must(eng.SwapFrom(path))
			wantNumber(t, "SwapFrom", want)(x, nil)
			if left := must(os.ReadDir(filepath.Dir(path))); len(left) > 0 {
				t.Fatalf("%v is left", left)
			}
		}
	})
}

// The fixtures were written by the first release, and must open in every later one.
func TestVersion1FilesOpen(t *testing.T) {
	eng := openEngine(t, nil)
	power := func(base, n int64) *big.Int { return new(big.Int).Exp(big.NewInt(base), big.NewInt(n), nil) }
	for name, want := range map[string]string{
		"int":        "-" + power(3, 200).String(),
		"int-zero":   "0",
		"int-lz4":    new(big.Int).Add(power(2, 1_100_000), big.NewInt(5)).String(),
		"rat":        "-691/2730",
		"rat-manual": "2/4",
		"rat-flat":   power(7, 12000).String() + "/" + power(2, 70).String(),
	} {
		wantNumber(t, name, want)(eng.Load(filepath.Join("testdata", "v1", name+".spill")))
	}
}

func TestEveryAlterationIsRefusedByName(t *testing.T) {
	eng, path := openEngine(t, nil), filepath.Join(t.TempDir(), "bad.spill")
	refused := func(what string, at int, data []byte) {
		check(t, os.WriteFile(path, data, 0o600))
		_, err := eng.SwapFrom(path)
		if !errors.Is(err, apnum.ErrCorrupt) || !strings.Contains(err.Error(), path) || !bytes.Equal(must(os.ReadFile(path)), data) {
			t.Fatalf("%s at byte %d of %d: %v", what, at, len(data), err)
		}
	}
	for name, step := range map[string]int{"rat": 1, "int-lz4": 7, "rat-flat": 29} {
		good := must(os.ReadFile(filepath.Join("testdata", "v1", name+".spill")))
		for i := len(good) - 1; i >= 0; i -= step {
			altered := slices.Clone(good)
			altered[i] ^= 1 << (i % 8)
			refused("a flipped bit", i, altered)
			refused("a cut", i, good[:i])
		}
		refused("an extra byte", len(good), append(good, 0))
	}
	if stats := eng.Stats(); stats.Memory+stats.Scratch != 0 {
		t.Errorf("refusals hold on to %+v", stats)
	}
}

func TestHeadersAreNotBelieved(t *testing.T) {
	const versionAt, flagsAt, bitsAt, checksumAt = 8, 16, 24, 48
	for name, c := range map[string]struct {
		change func(header []byte)
		want   string
	}{
		"a newer version":     {func(h []byte) { h[versionAt] = 2 }, "format version 2"},
		"a false length":      {func(h []byte) { binary.LittleEndian.PutUint64(h[bitsAt:], 1<<40) }, "corrupt"},
		"a false flat length": {func(h []byte) { h[flagsAt] |= 2; h[bitsAt+5] = 1 }, "cut short"},
	} {
		eng, data := openEngine(t, nil), must(os.ReadFile("testdata/v1/int.spill"))
		c.change(data)
		binary.LittleEndian.PutUint64(data[checksumAt:], xxh3.Hash(data[:checksumAt]))
		x := eng.Int(0)
		if err := x.UnmarshalBinary(data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v", name, err)
		}
		if stats := eng.Stats(); stats.PeakMemory+stats.PeakScratch != 0 {
			t.Errorf("%s allocates: %+v", name, stats)
		}
	}
}

// twoFileSystems refuses hard links, as between two file systems.
type twoFileSystems struct{ storage.FS }

func (twoFileSystems) Link(string, string) error { return syscall.EXDEV }

func TestSwappingCopiesOnlyWhenItMust(t *testing.T) {
	const size = 4 << 20
	if err := storage.OS().Link("", ""); errors.Is(err, errors.ErrUnsupported) {
		t.Skip("this system always copies")
	}
	for name, c := range map[string]struct {
		fs             storage.FS
		shared, copied bool
	}{
		"one file system":  {fs: storage.OS()},
		"shared limbs":     {fs: storage.OS(), shared: true, copied: true},
		"two file systems": {fs: twoFileSystems{storage.OS()}, copied: true},
	} {
		eng := openEngine(t, func(cfg *config.Config) { cfg.Memorythreshold, cfg.Blocksize = 1000, 4096 }, apnum.WithFS(c.fs))
		path := filepath.Join(t.TempDir(), "x.spill")
		x, want := eng.RandomInt(8*size, 1), eng.RandomInt(8*size, 1)
		if c.shared {
			want = x.Clone()
		}
		before := eng.Stats().DiskWritten
		check(t, x.SwapTo(path))
		back := must(eng.SwapFrom(path)).(apnum.Int)
		if written := eng.Stats().DiskWritten - before; (written > size/100) != c.copied {
			t.Errorf("%s: swapping %d bytes wrote %d", name, size, written)
		}
		wantValue(t, name, 0)(back.Cmp(want))
	}
}

func TestSparseNumbersShrink(t *testing.T) {
	const bits = 10_000_000
	if data := must(openEngine(t, nil).Int(1).Lsh(bits).MarshalBinary()); len(data) > bits/8/100 {
		t.Errorf("2^%d takes %d bytes", bits, len(data))
	}
}

func TestAFailedNumberSavesNothing(t *testing.T) {
	eng, path := openEngine(t, nil), filepath.Join(t.TempDir(), "x.spill")
	if err := eng.Int(1).Quo(eng.Int(0)).Sqr().SwapTo(path); !errors.Is(err, apnum.ErrDivisionByZero) {
		t.Errorf("SwapTo: %v", err)
	}
	if err := eng.LoadInt(path).Err(); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("LoadInt: %v", err)
	}
}

// Whatever is accepted must survive being written again. The header's checksum
// is mended first, or hardly any change would get past it.
func FuzzNumberFile(f *testing.F) {
	for _, name := range []string{"int", "int-zero", "int-lz4", "rat", "float"} {
		f.Add(must(os.ReadFile(filepath.Join("testdata", "v1", name+".spill"))))
	}
	eng := openEngine(f, nil)
	f.Fuzz(func(t *testing.T, data []byte) {
		const partsAt, headerBytes, partBytes = 14, 16, 32
		if len(data) < headerBytes {
			return
		}
		data = slices.Clone(data)
		copy(data, storage.RecordMagic)
		if end := headerBytes + partBytes*int(data[partsAt]); end+8 <= len(data) {
			binary.LittleEndian.PutUint64(data[end:], xxh3.Hash(data[:end]))
		}
		n, err := eng.ReadNumber(bytes.NewReader(data), 0)
		if err != nil {
			if !errors.Is(err, apnum.ErrCorrupt) {
				t.Fatal(err)
			}
			return
		}
		defer n.Release()
		var again bytes.Buffer
		check(t, n.WriteBinary(&again))
		back, err := eng.ReadNumber(&again, 0)
		check(t, err)
		back.Release()
	})
}
