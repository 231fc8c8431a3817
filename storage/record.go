package storage

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/zeebo/xxh3"
)

// This file and its neighbours implement number files, as docs/formats.md
// specifies them.

// RecordMagic is how every number file starts.
const RecordMagic = "\x89SPILL\r\n"

// RecordVersion is the version of the number files that this release writes.
const RecordVersion = 1

const (
	recordBlockWords = 1 << 14
	maxParts         = 8

	partNegative = 1 << 0
	partFlat     = 1 << 1 // the limbs lie as in a scratch file, not in frames
)

// A Record is what a number file holds. Kind and Flags, and the exponents and
// precisions of the parts, mean something only to package apnum.
type Record struct {
	Kind, Flags uint8
	Parts       []Part
}

// A Part is one integer of a record.
type Part struct {
	Negative            bool
	Exponent, Precision int64
	Bits                int64 // the length of Limbs, whose last word is not zero
	Limbs               Span
	Leading             uint64 // of a part that was read: its first 64 bits, or all if it has fewer
}

// Release frees the limbs of a record that was read.
func (r Record) Release() {
	for _, part := range r.Parts {
		if array := part.Limbs.array; array != nil {
			array.Release()
		}
	}
}

func (p Part) words() int64 { return (p.Bits + 63) / 64 }

// fileHeader, partHeader and frameHeader are stored in little-endian order.
type fileHeader struct {
	Magic                        [8]byte
	Version                      uint32
	Kind, Flags, Parts, Reserved uint8
}

type partHeader struct {
	Flags                     uint64
	Bits, Exponent, Precision int64
}

type frameHeader struct {
	Length   uint32
	Checksum uint64
}

const frameHeaderBytes = 12

// A blockSummer gives the checksums of a file's blocks in turn. Their seeds
// count up from the header's checksum, so a block is valid in one place only.
type blockSummer uint64

func (b *blockSummer) next(stored []byte) uint64 {
	*b++
	return xxh3.HashSeed(stored, uint64(*b))
}

// encodeHeader returns the header of r, whose first part may be flat.
func encodeHeader(r Record, flat bool) ([]byte, blockSummer) {
	header := fileHeader{[8]byte([]byte(RecordMagic)), RecordVersion, r.Kind, r.Flags, uint8(len(r.Parts)), 0}
	parts := make([]partHeader, len(r.Parts))
	for i, p := range r.Parts {
		parts[i] = partHeader{0, p.Bits, p.Exponent, p.Precision}
		if p.Negative {
			parts[i].Flags |= partNegative
		}
	}
	if flat {
		parts[0].Flags |= partFlat
	}
	data, _ := binary.Append(nil, binary.LittleEndian, header) // fails only on types of no fixed size
	data, _ = binary.Append(data, binary.LittleEndian, parts)
	checksum := xxh3.Hash(data)
	return binary.LittleEndian.AppendUint64(data, checksum), blockSummer(checksum)
}

// decodeHeader returns a record without its limbs, and whether its first part is flat.
func decodeHeader(in io.Reader) (r Record, flat bool, sums blockSummer, err error) {
	var seen bytes.Buffer
	in = io.TeeReader(in, &seen)
	var header fileHeader
	err = binary.Read(in, binary.LittleEndian, &header)
	switch start := seen.String(); {
	case err != nil && !isTruncation(err):
		return r, false, 0, err
	case start == "" || start[:min(len(start), len(RecordMagic))] != RecordMagic[:min(len(start), len(RecordMagic))]:
		return r, false, 0, corrupt("it is not a number file")
	case err != nil:
		return r, false, 0, err
	case header.Version > RecordVersion:
		return r, false, 0, corrupt(fmt.Sprintf("it has format version %d, and this release reads up to %d; use a newer bigspill",
			header.Version, RecordVersion))
	}

	parts := make([]partHeader, min(header.Parts, maxParts))
	if err := binary.Read(in, binary.LittleEndian, parts); err != nil {
		return r, false, 0, err
	}
	var stored uint64
	if err := binary.Read(in, binary.LittleEndian, &stored); err != nil {
		return r, false, 0, err
	}
	r = Record{Kind: header.Kind, Flags: header.Flags}
	for _, p := range parts {
		r.Parts = append(r.Parts, Part{Negative: p.Flags&partNegative != 0, Exponent: p.Exponent, Precision: p.Precision, Bits: p.Bits})
	}
	// Encoding it again checks the checksum and every reserved bit at once.
	flat = len(parts) > 0 && parts[0].Flags&partFlat != 0
	encoded, sums := encodeHeader(r, flat)
	if !bytes.Equal(encoded, seen.Bytes()) || !r.wellFormed() {
		return r, false, 0, corrupt("its header is damaged")
	}
	return r, flat, sums, nil
}

func (r Record) wellFormed() bool {
	for _, p := range r.Parts {
		if p.Bits < 0 || p.Bits > 64*MaxWords || p.Bits == 0 && p.Negative {
			return false
		}
	}
	return 0 < len(r.Parts) && len(r.Parts) <= maxParts
}

// endsWith reports whether top can be the last limb of p.
func (p Part) endsWith(top uint64) bool {
	return 64*p.words()-int64(bits.LeadingZeros64(top)) == p.Bits
}

func corrupt(problem string) error { return fmt.Errorf("%w: %s", ErrCorrupt, problem) }

func isTruncation(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}
