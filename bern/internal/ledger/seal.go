package ledger

// Badger trusts its files, and a damaged table can make it panic or end the process.
// So it is shown only tables that match their seal.

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/storage/jobdir"
)

const sealName = "SEAL"

// errDamaged marks a volume that is of no further use.
var errDamaged = errors.New("damaged")

func isTable(name string) bool { return strings.HasSuffix(name, ".sst") }

// contents returns the tables of a volume, and what its seal should hold.
func contents(dir jobdir.Dir) (tables [][]byte, checksum string, err error) {
	names, err := dir.Names()
	if err != nil {
		return nil, "", err
	}
	hash := xxh3.New()
	for _, name := range names {
		if !isTable(name) && name != "MANIFEST" && name != "KEYREGISTRY" { // which the first release kept
			continue
		}
		data, err := dir.Read(name)
		if err != nil {
			return nil, "", err
		}
		_, _ = fmt.Fprintln(hash, name, len(data)) // a hash cannot fail
		_, _ = hash.Write(data)
		if isTable(name) {
			tables = append(tables, data)
		}
	}
	return tables, fmt.Sprintf("%016x\n", hash.Sum64()), nil
}

// seal ends the life of a closed volume as anything but its table.
func seal(dir jobdir.Dir) error {
	if err := dir.Prune(isTable); err != nil {
		return err
	}
	_, checksum, err := contents(dir)
	if err != nil {
		return err
	}
	return dir.Write(sealName, []byte(checksum))
}

// settle seals a volume that a crash left open, or removes it if it is empty.
func settle(dir jobdir.Dir) error {
	names, err := dir.Names()
	if err != nil || slices.Contains(names, sealName) {
		return err
	}
	// The log is emptied only after its table is safe. Until then a table may be half made.
	log, err := dir.FS().Lstat(dir.Path(logName))
	if err == nil && log.Size() > 0 {
		if err = dir.Prune(func(name string) bool { return name == logName }); err == nil {
			err = tabulate(dir)
		}
		if err == nil {
			names, err = dir.Names()
		}
	}
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case !slices.ContainsFunc(names, isTable):
		return dir.Remove()
	}
	return seal(dir)
}

// readSealed visits the entries of a settled volume.
func readSealed(dir jobdir.Dir, visit visitor) error {
	sealed, err := dir.Read(sealName)
	if err != nil {
		return err
	}
	tables, checksum, err := contents(dir)
	if err == nil && checksum != string(sealed) {
		err = errDamaged
	}
	for i := 0; i < len(tables) && err == nil; i++ {
		err = scanTable(dir, tables[i], visit)
	}
	if err != nil {
		return err
	}
	return dir.Prune(func(name string) bool { return !strings.HasPrefix(name, "bigspill-") }) // left by a crash in sealing
}
