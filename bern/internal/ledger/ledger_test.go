package ledger

import (
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/jobdir"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// A trial is a ledger with the warnings that it has given.
type trial struct {
	*Ledger
	t        *testing.T
	job      string
	warnings []error
}

func jobAt(t *testing.T, fsys storage.FS, dir string, warn func(error)) jobdir.Dir {
	store := must(storage.Open(must(config.Config{Ramsize: config.PromisedRamsize, Scratch: os.TempDir()}.Resolve()), fsys))
	t.Cleanup(func() { check(store.Close()) })
	return must(jobdir.New(store, dir, warn))
}

func open(t *testing.T, dir string) *trial {
	r := &trial{t: t, job: dir}
	r.Ledger = must(Open(jobAt(t, nil, dir, func(problem error) { r.warnings = append(r.warnings, problem) })))
	t.Cleanup(func() { check(r.Close()) })
	return r
}

// crash returns a copy of the directory as it is now, which is what a kill would leave.
func (r *trial) crash() string {
	twin := r.t.TempDir()
	check(os.CopyFS(twin, os.DirFS(r.job)))
	return twin
}

// residuesOf returns 40 KiB of them, so that a dozen units fill a volume.
func residuesOf(unit int64) []uint64 {
	random, list := rand.New(rand.NewPCG(uint64(unit), 0)), make([]uint64, 5<<10)
	for i := range list {
		list[i] = random.Uint64()
	}
	return list
}

func (r *trial) units() []int64 {
	seen := map[int64]bool{}
	check(r.EachUnit(r.t.Context(), func(unit int64, residues []uint64) error {
		if seen[unit] = true; !slices.Equal(residues, residuesOf(unit)) {
			r.t.Errorf("unit %d is wrong", unit)
		}
		return nil
	}))
	return slices.Sorted(maps.Keys(seen))
}

func TestPacking(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		residues := rapid.SliceOf(rapid.Uint64Max(^uint64(0)>>rapid.IntRange(0, 63).Draw(t, "shift"))).Draw(t, "residues")
		if got, ok := unpack(pack(residues)); !ok || got == nil || !slices.Equal(got, residues) {
			t.Fatal(got, ok)
		}
	})
}

func TestResiduesFillSeveralVolumes(t *testing.T) {
	const units = 30
	r := open(t, t.TempDir())
	for unit := range int64(units) {
		check(r.Save(unit, residuesOf(unit)))
	}
	after := open(t, r.crash())
	if got := after.units(); len(got) != units || after.warnings != nil || after.last != 3 {
		t.Fatalf("%v in %d volumes, with warnings %v", got, after.last, after.warnings)
	}

	check(os.Truncate(must(filepath.Glob(after.dir.Path(volumeName(2), "*.sst")))[0], 1000))
	if got := after.units(); len(got) != units-12 || len(after.warnings) != 1 {
		t.Fatalf("%v survive damage to one volume, with warnings %v", got, after.warnings)
	}
}

// These are the states in which a crash, or worse, can leave an open volume.
func TestUnsealedVolumes(t *testing.T) {
	r := open(t, t.TempDir())
	for unit := range int64(3) {
		check(r.Save(unit, residuesOf(unit)))
	}
	writing := r.crash()
	check(r.Close())
	check(os.Remove(r.dir.Path(volumeName(1), sealName)))
	flushed := r.crash()
	log := must(os.ReadFile(filepath.Join(writing, "ledger/residues/000001", logName)))
	flipped := func(i int) []byte { return slices.Concat(log[:i], []byte{log[i] ^ 0x80}, log[i+1:]) }

	for name, c := range map[string]struct {
		from, file string
		contents   []byte
		units      int
		warnings   int
	}{
		"empty value log":      {writing, "000001.vlog", nil, 3, 0},
		"empty manifest":       {writing, "MANIFEST", nil, 3, 0},
		"empty key registry":   {writing, "KEYREGISTRY", nil, 3, 0},
		"half a table":         {writing, "000001.sst", make([]byte, 9999), 3, 0},
		"empty second log":     {writing, "00002.mem", nil, 3, 0},
		"empty first log":      {writing, logName, nil, 0, 0},
		"torn last entry":      {writing, logName, log[:100<<10], 2, 0},
		"damaged second entry": {writing, logName, flipped(50 << 10), 1, 0},
		"damaged header":       {writing, logName, flipped(3), 0, 1},
		"log emptied":          {flushed, logName, nil, 3, 0},
		"log not yet emptied":  {flushed, logName, log, 3, 0},
		"log of the replay":    {flushed, "00002.mem", make([]byte, logBytes), 3, 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			check(os.CopyFS(dir, os.DirFS(c.from)))
			check(os.WriteFile(filepath.Join(dir, "ledger/residues/000001", c.file), c.contents, 0o600))
			if after := open(t, dir); len(after.units()) != c.units || len(after.warnings) != c.warnings {
				t.Errorf("units %v, warnings %v", after.units(), after.warnings)
			}
		})
	}
}

// A syncWatcher notes the names that each directory held when it was last synced.
type syncWatcher struct {
	storage.FS
	durable map[string]bool
}

func (w syncWatcher) SyncDir(dir string) error {
	for _, entry := range must(w.ReadDir(dir)) {
		w.durable[filepath.Join(dir, entry.Name())] = true
	}
	return w.FS.SyncDir(dir)
}

func TestSavedResiduesHaveDurableNames(t *testing.T) {
	dir, fsys := t.TempDir(), syncWatcher{storage.OS(), map[string]bool{}}
	expectDurable := func(name string) {
		for path := filepath.Join(dir, Dir, "residues", volumeName(1), name); path != dir; path = filepath.Dir(path) {
			if !fsys.durable[path] {
				t.Errorf("a power cut could lose %s", path)
			}
		}
	}
	l := must(Open(jobAt(t, fsys, dir, check)))
	check(l.Save(0, residuesOf(0)))
	expectDurable(logName)
	check(l.Close())
	expectDurable(tableName)
	expectDurable(sealName)
}
