package bern

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/plan"
	"github.com/bigspill/bigspill/bern/internal/step"
)

const (
	jobFormat = "bigspill job"
	// jobVersion covers the whole directory, including what each checkpoint's
	// name and values mean under a given plan.
	jobVersion = 1
)

// manifestNames returns the two copies of the manifest. Everything else in a
// job can be computed again piece by piece, but means nothing without the plan.
func manifestNames() []string { return []string{"job.json", "job.copy.json"} }

// A manifest says what a job is. It never changes.
type manifest struct {
	plan     plan.Plan
	method   Method
	shards   int
	checksum uint64 // of the stored jobTerms; it marks the job's shard files
	text     []byte
}

type manifestFile struct {
	Format   string          `json:"format"`
	Version  int             `json:"version"`
	Checksum string          `json:"checksum"`
	Terms    json.RawMessage `json:"job"`
}

type jobTerms struct {
	Method Method    `json:"method"`
	Shards int       `json:"shards"`
	Plan   plan.Plan `json:"plan"`
}

func newManifest(p plan.Plan, method Method, shards int) manifest {
	terms := step.Must(json.Marshal(jobTerms{method, shards, p}))
	text := step.Must(json.Marshal(manifestFile{jobFormat, jobVersion, fmt.Sprintf("%016x", xxh3.Hash(terms)), terms}))
	return manifest{p, method, shards, xxh3.Hash(terms), append(text, '\n')}
}

// parseManifest also returns the format's version, or 0 if text does not show one.
func parseManifest(text []byte) (m manifest, version int, ok bool) {
	var file manifestFile
	var terms jobTerms
	if json.Unmarshal(text, &file) != nil || file.Format != jobFormat {
		return m, 0, false
	}
	checksum := xxh3.Hash(file.Terms)
	if file.Version != jobVersion || file.Checksum != fmt.Sprintf("%016x", checksum) || json.Unmarshal(file.Terms, &terms) != nil {
		return m, file.Version, false
	}
	return manifest{terms.Plan, terms.Method, terms.Shards, checksum, text}, file.Version, true
}

// readManifest reports false if there is none.
func (j *Job) readManifest() bool {
	found, newest := "", 0
	for _, name := range manifestNames() {
		text, err := j.files.Read(j.path(name))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		step.Check(err)
		m, version, ok := parseManifest(text)
		if ok {
			j.manifest = m
			return true
		}
		found, newest = name, max(newest, version)
	}
	switch {
	case newest > jobVersion:
		j.refuse("has format version %d, and this release reads up to %d; use a newer bigspill", newest, jobVersion)
	case found == manifestNames()[0] && newest == 0:
		j.refuse("holds a %s that is not bigspill's; give a new or empty directory", found)
	case found != "":
		step.Check(fmt.Errorf("%w: %s and its copy are both damaged; restore one, or start again in a new directory",
			apnum.ErrCorrupt, j.path(manifestNames()[0])))
	}
	return false
}

// writeManifest writes whichever copy is missing or damaged.
func (j *Job) writeManifest() {
	for _, name := range manifestNames() {
		text, err := j.files.Read(j.path(name))
		if bytes.Equal(text, j.text) {
			continue
		}
		if err == nil {
			j.warn(fmt.Errorf("%s is damaged; it is restored from its copy", j.path(name)))
		}
		step.Check(j.files.Write(j.path(name), j.text))
	}
}
