package storage

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
)

// A long array's scratch file is already the body of a number file with a flat
// first part. Handing it over in either direction takes a hard link, and leaves
// the limbs where they are. Until the last step both names lead to the data, so
// a failure loses nothing.

// Refs returns the number of references to the array.
func (a *Array) Refs() int64 { return a.refs.Load() }

// SaveRecord writes r to a number file that appears whole or not at all.
//
// With handOver set, the caller promises that it alone uses the array of the
// first part, and will release it on success. That array's scratch file then
// becomes the number file, if it has one to itself on the same file system.
func (s *Store) SaveRecord(ctx context.Context, path string, r Record, handOver bool) error {
	if !r.writable() {
		return errMalformedRecord
	}
	out, err := s.Create(path)
	if err != nil {
		return err
	}
	defer out.Discard()
	if path := s.scratch.pathOf(r.Parts[0].Limbs); handOver && path != "" && out.claim != nil {
		if link := out.claim.newPath(); s.fs.Link(path, link) == nil {
			if err := s.finishInPlace(ctx, link, out, r); err != nil {
				return out.describe(err)
			}
			return nil
		}
	}
	if err := s.WriteRecord(ctx, out, r); err != nil {
		return err
	}
	return out.Commit()
}

// pathOf names the file that starts with limbs, if it has no other array, name or part.
func (s *scratch) pathOf(limbs Span) string {
	r := limbs.region()
	if r == nil || limbs.off != 0 || limbs.usable() != nil || len(r.file.parts) > 1 {
		return ""
	}
	s.mu.Lock()
	_, own := s.own[r.file]
	s.mu.Unlock()
	part := r.file.parts[0]
	if info, err := part.Stat(); !own || err != nil || !hasOneName(info) {
		return ""
	}
	// A number file has zeros after the limbs. Writing them would put the last page at risk.
	padding := make([]uint64, -limbs.len&(pageWords-1))
	if r.read(padding, limbs.len) != nil || slices.ContainsFunc(padding, func(w uint64) bool { return w != 0 }) {
		return ""
	}
	return part.path
}

// finishInPlace writes the rest of a number file around the limbs in link, and
// gives it the name and the mode of out.
func (s *Store) finishInPlace(ctx context.Context, link string, out *Output, r Record) error {
	info, err := out.file.Stat()
	if err != nil {
		return err
	}
	file, err := s.fs.OpenFile(link, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if err = s.writeAround(ctx, file, r); err == nil {
		_ = file.Chmod(info.Mode().Perm()) // not every file system has modes
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	return out.publish(link)
}

func (s *Store) writeAround(ctx context.Context, file File, r Record) error {
	header, sums := encodeHeader(r, true)
	if err := writeFull(file, append(header, make([]byte, pageBytes-len(header))...), 0); err != nil {
		return err
	}
	s.counters.written.Add(pageBytes)

	first := r.Parts[0]
	table, _ := flatTable(first)
	tail := io.NewOffsetWriter(file, table)
	buffered := bufio.NewWriter(tail)
	out := recordWriter{store: s, w: buffered, sums: sums}
	err := eachBlock(ctx, first.Limbs, func(block []byte) error {
		return out.write(binary.LittleEndian.AppendUint64(nil, out.sums.next(block)))
	})
	if err != nil {
		return err
	}
	if err := errors.Join(out.frames(ctx, r.Parts[1:]), buffered.Flush()); err != nil {
		return err
	}
	length, _ := tail.Seek(0, io.SeekCurrent)
	return file.Truncate(table + length)
}

// AdoptRecord is [Store.ReadRecord] for the file r at path, which the caller
// will remove on success. Where it can, it links that file into the scratch
// directory instead of copying the limbs. It never changes the file.
func (s *Store) AdoptRecord(ctx context.Context, r *io.SectionReader, path string) (Record, error) {
	return s.readRecord(ctx, r, func(p Part, flat bool) (*Array, mover, error) {
		if !flat || p.words() <= s.threshold {
			return s.placePart(p, flat)
		}
		disk := s.scratch.adopt(path, p.words())
		if disk == nil {
			return s.placePart(p, flat)
		}
		array := s.newArray(p.words())
		array.disk = disk
		return array, func(block []uint64, off int64) error {
			// The reader has seen that zeros fill the last page.
			return disk.record(append(block, make([]uint64, -len(block)&(pageWords-1))...), off)
		}, nil
	})
}

// adopt makes the file at path a scratch file too, or returns nil.
func (s *scratch) adopt(path string, words int64) *region {
	s.mu.Lock()
	defer s.mu.Unlock()
	fsys := s.store.fs
	if info, err := fsys.Lstat(path); err != nil || !info.Mode().IsRegular() || !hasOneName(info) || len(s.own) >= maxOwnFiles {
		return nil
	}
	for _, dir := range s.dirs {
		link, err := dir.newPath()
		if err != nil || fsys.Link(path, link) != nil {
			continue
		}
		f := &scratchFile{scratch: s, direct: s.direct}
		if f.openPart(link, 0) != nil {
			s.remove(f)
			_ = fsys.Remove(link) // in case it never opened
			return nil
		}
		place := extent{pageWords, roundUp(words, pageWords)}
		f.size = place.end()
		s.store.counters.scratch.add(f.size)
		s.own[f] = struct{}{}
		return s.newRegion(f, place)
	}
	return nil
}
