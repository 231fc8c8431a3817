package apnum

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// WriteBinary writes x to w in the format of a number file.
func (x Int) WriteBinary(w io.Writer) error { return writeBinary(x, w) }

// Save writes x to a number file, which appears whole or not at all.
func (x Int) Save(path string) error { return save(x, path) }

// SwapTo saves x and releases it. A long number on disk that shares its limbs
// with no other is not copied: its scratch file becomes the number file, if that
// is on the same file system. After a failure x is still usable, and an earlier
// file of that name is intact.
func (x Int) SwapTo(path string) error { return swapTo(x, path) }

// WriteBinary is as for [Int].
func (x Rat) WriteBinary(w io.Writer) error { return writeBinary(x, w) }

// Save is as for [Int].
func (x Rat) Save(path string) error { return save(x, path) }

// SwapTo is as for [Int].
func (x Rat) SwapTo(path string) error { return swapTo(x, path) }

func writeBinary(x Number, w io.Writer) error {
	return x.engine().run(func(c call) {
		r := c.recordOf(x)
		nat.Check(c.Store().WriteRecord(c.Context(), c.writer(w), r))
	})
}

func save(x Number, path string) error {
	return x.engine().run(func(c call) { nat.Check(c.Store().SaveRecord(c.Context(), path, c.recordOf(x), false)) })
}

func swapTo(x Number, path string) error {
	err := x.engine().run(func(c call) {
		const ourRefs = 2 // the value's and this call's
		r := c.recordOf(x)
		array := r.Parts[0].Limbs.Array()
		if array != nil && array.Refs() > ourRefs && array.Span().OnDisk() {
			c.eng.values.reclaim(true) // the others may be unreachable
		}
		nat.Check(c.Store().SaveRecord(c.Context(), path, r, array != nil && array.Refs() == ourRefs))
	})
	if err == nil {
		x.Release()
	}
	return err
}

// Load returns the number in a number file. A damaged file fails with [ErrCorrupt].
func (e *Engine) Load(path string) (Number, error) {
	return readFile(e, path, func(c call, file *io.SectionReader) Number {
		return c.number(nat.Must(e.store.ReadRecord(e.ctx, file)))
	})
}

// LoadInt is [Engine.Load] for a file that must hold an [Int].
func (e *Engine) LoadInt(path string) Int {
	x, err := as[Int](e.Load(path))
	if err != nil {
		return failed(e, err)
	}
	return x
}

// SwapFrom loads a number file and removes it. The limbs of a file that SwapTo
// handed over are checked but not copied. After a failure the file is as it was.
func (e *Engine) SwapFrom(path string) (Number, error) {
	n, err := readFile(e, path, func(c call, file *io.SectionReader) Number {
		return c.number(nat.Must(e.store.AdoptRecord(e.ctx, file, path)))
	})
	if err != nil {
		return nil, err
	}
	if err := e.store.FS().Remove(path); err != nil {
		n.Release()
		return nil, err
	}
	return n, nil
}

// FileInfo describes a number file.
type FileInfo struct {
	Version int    // of the format
	Type    string // "integer", "rational", "float" or "complex"
	Bytes   int64  // in the file
	Parts   []PartInfo
}

// PartInfo describes one integer of a number file: a numerator, a denominator or a mantissa.
type PartInfo struct {
	Negative            bool
	Bits                int64
	Exponent, Precision int64  // 0 in an integer or a rational
	Leading             uint64 // the first 64 bits, or all if there are fewer
}

// Inspect checks every block of a number file and describes it, without loading it.
func (e *Engine) Inspect(path string) (FileInfo, error) {
	return readFile(e, path, func(_ call, file *io.SectionReader) FileInfo {
		r := nat.Must(e.store.CheckRecord(e.ctx, file))
		info := FileInfo{Version: storage.RecordVersion, Type: typeOf(r), Bytes: file.Size()}
		for _, p := range r.Parts {
			info.Parts = append(info.Parts, PartInfo{p.Negative, p.Bits, p.Exponent, p.Precision, p.Leading})
		}
		return info
	})
}

// readFile runs read on a file, and names the file in any error.
func readFile[T any](e *Engine, path string, read func(c call, file *io.SectionReader) T) (T, error) {
	result, err := ask(e, func(c call) T {
		file := nat.Must(e.store.FS().OpenFile(path, os.O_RDONLY, 0))
		defer func() { _ = file.Close() }() // nothing was written
		if info := nat.Must(file.Stat()); info.Mode().IsRegular() {
			c.TakeTurn(info.Size() / 8)
			return read(c, io.NewSectionReader(file, 0, info.Size()))
		}
		return read(c, c.spool(file))
	})
	if pathErr, ok := errors.AsType[*fs.PathError](err); err != nil && (!ok || pathErr.Path != path) {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return result, err
}
