package jobdir

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/storage"
)

const format = "bigspill job"

// The versions of the directory. Each covers what the names and values of its
// checkpoints mean.
const (
	BernoulliVersion = 1 // the terms are a plan for B_k
	NamedVersion     = 2 // the terms have a name
)

// manifestNames returns the two copies of the manifest. Everything else in a
// job can be computed again piece by piece, but means nothing without it.
func manifestNames() []string { return []string{"job.json", "job.copy.json"} }

// A Manifest says what a job is. It never changes.
type Manifest struct {
	Version int
	Terms   json.RawMessage // a JSON object as json.Marshal writes it
}

type manifestFile struct {
	Format   string          `json:"format"`
	Version  int             `json:"version"`
	Checksum string          `json:"checksum"`
	Terms    json.RawMessage `json:"job"`
}

// Named returns the manifest of the job for a computation that name describes in full.
func Named(name string) Manifest {
	terms, _ := json.Marshal(map[string]string{"name": name}) // any string will do
	return Manifest{NamedVersion, terms}
}

// Name says which computation the job is for.
func (m Manifest) Name() string {
	var terms struct {
		Name string
		Plan struct{ K int64 }
	}
	if json.Unmarshal(m.Terms, &terms) == nil && m.Version == BernoulliVersion {
		return fmt.Sprint("B_", terms.Plan.K)
	}
	return terms.Name
}

// Checksum returns that of the terms.
func (m Manifest) Checksum() uint64 { return xxh3.Hash(m.Terms) }

func (m Manifest) file() manifestFile {
	return manifestFile{format, m.Version, fmt.Sprintf("%016x", m.Checksum()), m.Terms}
}

// Manifest returns the job's manifest, whose version is 0 if d holds none.
func (d Dir) Manifest() (Manifest, error) {
	found, newest := "", 0
	for _, name := range manifestNames() {
		text, err := d.Read(name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return Manifest{}, err
		}
		var file manifestFile
		if found = name; json.Unmarshal(text, &file) != nil || file.Format != format {
			continue
		}
		m := Manifest{file.Version, file.Terms}
		if BernoulliVersion <= m.Version && m.Version <= NamedVersion && m.file().Checksum == file.Checksum && m.Name() != "" {
			return m, nil
		}
		newest = max(newest, m.Version)
	}
	switch {
	case newest > NamedVersion:
		return Manifest{}, d.Refuse("has format version %d, and this release reads up to %d; use a newer bigspill", newest, NamedVersion)
	case found == manifestNames()[0] && newest == 0:
		return Manifest{}, d.Refuse("holds a %s that is not bigspill's; give a new or empty directory", found)
	case found != "":
		return Manifest{}, fmt.Errorf("%w: %s and its copy are both damaged; restore one, or start again in a new directory",
			storage.ErrCorrupt, d.Path(manifestNames()[0]))
	}
	return Manifest{}, nil
}

// Start returns the manifest of the job in d. If d is empty or does not exist, it
// first starts a job there with the one from describe, unless another process
// gets there first. It refuses a directory that holds anything else.
func (d Dir) Start(ctx context.Context, describe func() Manifest) (Manifest, error) {
	names, err := d.Names()
	if err != nil {
		return Manifest{}, err
	}
	if m, err := d.Manifest(); m.Version != 0 || err != nil {
		return m, err
	}
	for _, name := range names {
		// An interrupted start leaves a lock and temporary files.
		if name != lockName && name != "lost+found" && !strings.HasPrefix(name, "bigspill-") {
			return Manifest{}, d.Refuse("holds %q and no job; give a new or empty directory", name)
		}
	}
	fresh := describe()
	if err := d.Make(); err != nil {
		return Manifest{}, fmt.Errorf("cannot make the job directory: %w", err)
	}
	lock, err := d.Lock(ctx)
	if err != nil {
		return Manifest{}, err
	}
	defer func() { _ = lock.Close() }() // which only unlocks
	if m, err := d.Manifest(); m.Version != 0 || err != nil {
		return m, err
	}
	return fresh, d.Repair(fresh)
}

// Expect refuses the job of manifest m unless it is for the named computation.
func (d Dir) Expect(m Manifest, name string) error {
	if m.Name() == strings.ToValidUTF8(name, "\uFFFD") {
		return nil
	}
	return d.Refuse("is the job for %s, not %s; give another directory", abridge(m.Name()), abridge(name))
}

func abridge(name string) string {
	const start, end = 70, 30
	if letters := []rune(name); len(letters) > start+end+1 {
		return string(letters[:start]) + "…" + string(letters[len(letters)-end:])
	}
	return name
}

// Repair writes whichever copy of the manifest is missing or damaged, and removes
// the temporary files that a crash left beside it. The caller must hold the lock.
func (d Dir) Repair(m Manifest) error {
	want, err := json.Marshal(m.file())
	if err != nil {
		return err
	}
	want = append(want, '\n')
	for _, name := range manifestNames() {
		text, err := d.Read(name)
		if bytes.Equal(text, want) {
			continue
		}
		if err == nil {
			d.Warn(fmt.Errorf("%s is damaged; it is restored from its copy", d.Path(name)))
		}
		if err := d.Write(name, want); err != nil {
			return err
		}
	}
	if out, err := d.store.Create(d.Path("unused")); err == nil { // starting an output sweeps
		out.Discard()
	}
	return nil
}

// End deletes a job, given its lock, which it closes: first the named directories,
// then the manifest, so that an interruption leaves a job, and last d itself if
// that leaves it empty.
func (d Dir) End(lock io.Closer, contents ...string) error {
	for _, name := range append(contents, manifestNames()...) {
		if err := d.Sub(name).Remove(); err != nil {
			return errors.Join(err, lock.Close())
		}
	}
	if err := errors.Join(lock.Close(), d.Sub(lockName).Remove()); err != nil {
		return err
	}
	if err := d.FS().Remove(d.path); !errors.Is(err, fs.ErrExist) { // which includes "not empty"
		return err
	}
	return nil
}
