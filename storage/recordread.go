package storage

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/pierrec/lz4/v4"
)

// ReadRecord reads and checks the number file in r. The caller must release the
// record. A damaged file fails with [ErrCorrupt].
func (s *Store) ReadRecord(ctx context.Context, r *io.SectionReader) (Record, error) {
	return s.readRecord(ctx, r, s.placePart)
}

func (s *Store) placePart(p Part, _ bool) (*Array, mover, error) {
	array, err := s.NewMovable(p.words())
	if err != nil {
		return nil, nil, err
	}
	return array, array.Span().Write, nil
}

// CheckRecord is like [Store.ReadRecord], but keeps no limbs and needs no room.
func (s *Store) CheckRecord(ctx context.Context, r *io.SectionReader) (Record, error) {
	return s.readRecord(ctx, r, func(Part, bool) (*Array, mover, error) {
		return nil, func([]uint64, int64) error { return nil }, nil
	})
}

// A placer finds the array for a part, if any, and what to do with each block of its limbs.
type placer func(p Part, flat bool) (array *Array, fill mover, err error)

func (s *Store) readRecord(ctx context.Context, file *io.SectionReader, place placer) (Record, error) {
	in := recordReader{store: s, file: file}
	r, err := in.record(ctx, place)
	if err == nil {
		return r, nil
	}
	r.Release()
	if isTruncation(err) && in.truncated {
		err = corrupt("it is cut short")
	}
	return Record{}, err
}

type recordReader struct {
	store     *Store
	file      *io.SectionReader
	off       int64
	sums      blockSummer
	truncated bool
}

// Read reads from the current offset.
func (in *recordReader) Read(p []byte) (int, error) {
	n, err := in.file.ReadAt(p, in.off)
	in.off += int64(n)
	in.store.counters.read.Add(int64(n))
	in.truncated = in.truncated || n < len(p) && isTruncation(err)
	return n, err
}

func (in *recordReader) readAt(p []byte, off int64) error {
	in.off = off
	_, err := io.ReadFull(in, p)
	return err
}

func (in *recordReader) record(ctx context.Context, place placer) (r Record, err error) {
	var flat bool
	if r, flat, in.sums, err = decodeHeader(in); err != nil {
		return r, err
	}
	// No length is believed until the file is seen to bear it out.
	starts, err := in.locate(ctx, r.Parts, flat)
	if err != nil {
		return r, err
	}
	for i, part := range r.Parts {
		flat := flat && i == 0
		array, fill, err := place(part, flat)
		if err != nil {
			return r, err
		}
		if array != nil {
			r.Parts[i].Limbs = array.Span()
		}
		if err := in.part(ctx, r.Parts[i].notingLeading(fill), part, starts[i], flat); err != nil {
			return r, err
		}
	}
	return r, nil
}

// notingLeading returns a mover that sets p.Leading from the blocks on their way to fill.
func (p *Part) notingLeading(fill mover) mover {
	var high, low uint64 // the last two words so far
	return func(block []uint64, off int64) error {
		for _, word := range block[max(len(block)-2, 0):] {
			high, low = word, high
		}
		if p.Leading = high; p.Bits > 64 {
			zeros := -p.Bits & 63
			p.Leading = high<<zeros | low>>(64-zeros)
		}
		return fill(block, off)
	}
}

// flatTable returns where the checksums of a flat part start, and where they end.
func flatTable(p Part) (start, end int64) {
	start = pageBytes + wordBytes*roundUp(p.words(), pageWords)
	return start, start + 8*(roundUp(p.words(), recordBlockWords)/recordBlockWords)
}

// locate returns the offset of each part, having followed the frames to the end of the file.
func (in *recordReader) locate(ctx context.Context, parts []Part, flat bool) (starts []int64, err error) {
	for i, part := range parts {
		starts = append(starts, in.off)
		if flat && i == 0 {
			_, in.off = flatTable(part)
			continue
		}
		for left := part.words(); left > 0; left -= recordBlockWords {
			frame, err := in.frameHeader(wordBytes * min(left, recordBlockWords))
			if err != nil {
				return nil, err
			}
			if err := context.Cause(ctx); err != nil {
				return nil, err
			}
			in.off += int64(frame.Length)
		}
	}
	switch size := in.file.Size(); {
	case in.off > size:
		return nil, corrupt("it is cut short")
	case in.off < size:
		return nil, corrupt(fmt.Sprintf("%d bytes follow the number", size-in.off))
	}
	return starts, nil
}

func (in *recordReader) frameHeader(blockBytes int64) (frame frameHeader, err error) {
	const bestRatio = 255 // of LZ4
	if err := binary.Read(in, binary.LittleEndian, &frame); err != nil {
		return frame, err
	}
	if length := int64(frame.Length); length > blockBytes || length < blockBytes/bestRatio {
		return frame, damaged(in.off - frameHeaderBytes)
	}
	return frame, nil
}

func damaged(off int64) error { return corrupt(fmt.Sprintf("the block at byte %d is damaged", off)) }

// part checks the blocks of p, and hands them to fill.
func (in *recordReader) part(ctx context.Context, fill mover, p Part, start int64, flat bool) error {
	buffer := make([]uint64, min(p.words(), recordBlockWords))
	packed := make([]byte, wordBytes*len(buffer))
	if flat {
		if err := in.flatPadding(p, start); err != nil {
			return err
		}
	}
	in.off = start
	for off := int64(0); off < p.words(); off += recordBlockWords {
		block := buffer[:min(p.words()-off, recordBlockWords)]
		err := context.Cause(ctx)
		switch {
		case err != nil:
		case flat:
			err = in.flatBlock(asBytes(block), p, off)
		default:
			err = in.framedBlock(asBytes(block), packed)
		}
		if err == nil && off+recordBlockWords >= p.words() && !p.endsWith(block[len(block)-1]) {
			err = corrupt("its length in bits is wrong")
		}
		if err == nil {
			err = fill(block, off)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (in *recordReader) framedBlock(block, packed []byte) error {
	start := in.off
	frame, err := in.frameHeader(int64(len(block)))
	if err != nil {
		return err
	}
	stored := block
	if int(frame.Length) < len(block) {
		stored = packed[:frame.Length]
	}
	if err := in.readAt(stored, in.off); err != nil {
		return err
	}
	if in.sums.next(stored) != frame.Checksum {
		return damaged(start)
	}
	if len(stored) < len(block) {
		if n, err := lz4.UncompressBlock(stored, block); err != nil || n != len(block) {
			return damaged(start)
		}
	}
	return nil
}

func (in *recordReader) flatBlock(block []byte, p Part, off int64) error {
	var checksum [8]byte
	table, _ := flatTable(p)
	if err := in.readAt(checksum[:], table+8*(off/recordBlockWords)); err != nil {
		return err
	}
	start := pageBytes + wordBytes*off
	if err := in.readAt(block, start); err != nil {
		return err
	}
	if in.sums.next(block) != binary.LittleEndian.Uint64(checksum[:]) {
		return damaged(start)
	}
	return nil
}

// flatPadding checks the zeros on either side of a flat part's limbs.
func (in *recordReader) flatPadding(p Part, headerEnd int64) error {
	table, _ := flatTable(p)
	for _, gap := range [][2]int64{{headerEnd, pageBytes}, {pageBytes + wordBytes*p.words(), table}} {
		padding := make([]byte, gap[1]-gap[0])
		if err := in.readAt(padding, gap[0]); err != nil {
			return err
		}
		if slices.ContainsFunc(padding, func(b byte) bool { return b != 0 }) {
			return damaged(gap[0])
		}
	}
	return nil
}
