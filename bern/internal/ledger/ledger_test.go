package ledger

import (
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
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
	warnings []error
}

func open(t *testing.T, dir string) *trial {
	eng := must(apnum.Open(t.Context(), config.Config{Ramsize: config.PromisedRamsize, Scratch: t.TempDir()}))
	r := &trial{t: t}
	r.Ledger = must(Open(eng, dir, func(problem error) { r.warnings = append(r.warnings, problem) }))
	t.Cleanup(func() { check(errors.Join(r.Close(), eng.Close())) })
	return r
}

// crash returns a copy of the directory as it is now, which is what a kill would leave.
func (r *trial) crash() string {
	twin := r.t.TempDir()
	check(os.CopyFS(twin, os.DirFS(r.dir)))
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
	check(r.EachUnit(func(unit int64, residues []uint64) error {
		if seen[unit] = true; !slices.Equal(residues, residuesOf(unit)) {
			r.t.Errorf("unit %d is wrong", unit)
		}
		return nil
	}))
	return slices.Sorted(maps.Keys(seen))
}

func (r *trial) save(name string, values ...int64) {
	var ints []apnum.Int
	for _, v := range values {
		ints = append(ints, r.eng.Int(v))
	}
	check(r.Save(name, ints))
}

func (r *trial) expect(name string, want ...int64) {
	r.t.Helper()
	var got []int64
	for _, x := range must(r.Load(name)) {
		got = append(got, must(x.Int64()))
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("%s holds %v, want %v", name, got, want)
	}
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
		check(r.SaveResidues(unit, residuesOf(unit)))
	}
	after := open(t, r.crash())
	if got := after.units(); len(got) != units || after.warnings != nil || after.residues.last != 3 {
		t.Fatalf("%v in %d volumes, with warnings %v", got, after.residues.last, after.warnings)
	}

	check(os.Truncate(must(filepath.Glob(filepath.Join(after.residues.path(2), "*.sst")))[0], 1000))
	if got := after.units(); len(got) != units-12 || len(after.warnings) != 1 {
		t.Fatalf("%v survive damage to one volume, with warnings %v", got, after.warnings)
	}
}

// These are the states in which a crash, or worse, can leave an open volume.
func TestUnsealedVolumes(t *testing.T) {
	r := open(t, t.TempDir())
	for unit := range int64(3) {
		check(r.SaveResidues(unit, residuesOf(unit)))
	}
	writing := r.crash()
	check(r.Close())
	check(os.Remove(filepath.Join(r.residues.path(1), sealName)))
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

func TestCheckpointsSupersede(t *testing.T) {
	r := open(t, t.TempDir())
	r.save("a/b/c", 1)
	r.save("a/bc", 2, -3)
	r.save("a/d", 0)
	early := r.crash()
	r.save("a/b", 4)
	r.save("a/d", 5)

	// A crash may come before superseded files are removed, or lose the whole ledger.
	untidy, unrecorded := r.crash(), r.crash()
	for _, dir := range []string{untidy, unrecorded} {
		for _, old := range must(os.ReadDir(filepath.Join(early, CheckpointsDir))) {
			data := must(os.ReadFile(filepath.Join(early, CheckpointsDir, old.Name())))
			check(os.WriteFile(filepath.Join(dir, CheckpointsDir, old.Name()), data, 0o600))
		}
		check(os.WriteFile(filepath.Join(dir, CheckpointsDir, "a.d@9.2of2.spill"), nil, 0o600))
	}
	check(os.RemoveAll(filepath.Join(unrecorded, VolumesDir)))

	for _, r := range []*trial{r, open(t, untidy), open(t, unrecorded)} {
		r.expect("a/b/c")
		r.expect("a/bc", 2, -3)
		r.expect("a/b", 4)
		r.expect("a/d", 5)
		if files := must(os.ReadDir(filepath.Join(r.dir, CheckpointsDir))); len(files) != 4 || r.warnings != nil {
			t.Errorf("files %v, warnings %v", files, r.warnings)
		}
	}
}

func TestDamagedCheckpointIsReportedOnce(t *testing.T) {
	r := open(t, t.TempDir())
	r.save("a", 1, 2)
	check(r.eng.Int(1 << 40).Save(r.path(r.records["a"], 1)))
	r.expect("a")
	r.save("a/part", 3)

	after := open(t, r.crash())
	after.expect("a")
	after.expect("a/part", 3)
	if len(r.warnings) != 1 || after.warnings != nil {
		t.Errorf("warnings %v, then %v", r.warnings, after.warnings)
	}
}
