package ledger

// Badger trusts its files: a damaged table can make it panic in a goroutine of its
// own or end the process, and an empty log file stops it from opening. So it is
// shown only two kinds of volume: tables that match their seal, or a lone log,
// whose entries have checksums.

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zeebo/xxh3"
)

const sealName = "SEAL"

// errDamaged marks a volume that is of no further use.
var errDamaged = errors.New("damaged")

func isTable(name string) bool { return strings.HasSuffix(name, ".sst") }

func isSealed(name string) bool { return isTable(name) || name == "MANIFEST" || name == "KEYREGISTRY" }

// checksum returns what the seal of a volume should hold.
func checksum(files Files, dir string) (string, error) {
	names, err := files.Names(dir)
	hash := xxh3.New()
	for _, name := range names {
		if err == nil && isSealed(name) {
			err = files.Use(filepath.Join(dir, name), func(r *io.SectionReader) error {
				_, _ = fmt.Fprintln(hash, name, r.Size()) // a hash cannot fail
				_, err := io.Copy(hash, r)
				return err
			})
		}
	}
	return fmt.Sprintf("%016x\n", hash.Sum64()), err
}

// seal ends the life of a closed volume as anything but tables.
func seal(files Files, dir string) error {
	if err := files.Prune(dir, isSealed); err != nil {
		return err
	}
	sum, err := checksum(files, dir)
	if err != nil {
		return err
	}
	return files.Write(filepath.Join(dir, sealName), []byte(sum))
}

// settle seals a volume that a crash left open, or removes it if it is empty.
func settle(files Files, dir string) error {
	names, err := files.Names(dir)
	if err != nil || slices.Contains(names, sealName) {
		return err
	}
	// Badger empties the log only after its table is safe.
	log, err := files.FS().Lstat(filepath.Join(dir, logName))
	if err == nil && log.Size() > 0 {
		if err = replay(files, dir); err == nil {
			names, err = files.Names(dir)
		}
	}
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case !slices.ContainsFunc(names, isTable):
		return files.RemoveAll(dir)
	}
	return seal(files, dir)
}

// replay makes a table from the log, in place of any that was half made.
func replay(files Files, dir string) error {
	if err := files.Prune(dir, func(name string) bool { return name == logName }); err != nil {
		return err
	}
	// The log starts with the number of its encryption key, which is 0, and a nonce.
	var header [20]byte
	err := files.Use(filepath.Join(dir, logName), func(r *io.SectionReader) error {
		if r.Size() < int64(len(header)) || r.Size() > logBytes {
			return errDamaged
		}
		_, err := io.ReadFull(r, header[:])
		return err
	})
	if err != nil {
		return err
	}
	if [8]byte(header[:]) != [8]byte{} {
		return errDamaged
	}
	v, err := openVolume(files, dir, false)
	if err != nil {
		return err
	}
	return v.close()
}

// readSealed visits the entries of a settled volume.
func readSealed(files Files, dir string, visit visitor) error {
	sealed, err := files.Read(filepath.Join(dir, sealName))
	if err != nil {
		return err
	}
	if sum, err := checksum(files, dir); err != nil {
		return err
	} else if sum != string(sealed) {
		return errDamaged
	}
	if err := files.Prune(dir, func(name string) bool { return isSealed(name) || name == sealName }); err != nil {
		return err
	}
	v, err := openVolume(files, dir, !onWindows)
	if err != nil {
		return err
	}
	return errors.Join(v.scan(visit), v.close())
}
