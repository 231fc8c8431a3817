// Package unlz4 reads what the lz4 tool does: standard, legacy and skippable
// frames in any order. Package lz4 decodes the standard ones. It cannot go on
// after a legacy frame, and would take 16 MiB to read one.
package unlz4

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/pierrec/lz4/v4"
)

const (
	magicBytes     = 4
	standardMagic  = 0x184D2204
	legacyMagic    = 0x184C2102
	skippableMagic = 0x184D2A50 // with any last four bits
)

// StartsFrame reports whether data begins as a frame does.
func StartsFrame(data []byte) bool {
	if len(data) < magicBytes {
		return false
	}
	magic := binary.LittleEndian.Uint32(data)
	return magic == standardMagic || magic == legacyMagic || magic&^15 == skippableMagic
}

type reader struct {
	src      *bufio.Reader
	frame    io.Reader // nil between frames
	standard *lz4.Reader
	legacy   legacyFrame
}

// NewReader returns the contents of the frames in src.
func NewReader(src *bufio.Reader) io.Reader { return &reader{src: src, standard: lz4.NewReader(nil)} }

func (r *reader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if r.frame == nil {
			err = r.nextFrame()
		} else if n, err = r.frame.Read(p); err == io.EOF {
			r.frame, err = nil, nil
		}
	}
	return n, err
}

func (r *reader) nextFrame() error {
	if _, err := r.src.Peek(1); err != nil {
		return err
	}
	magic, err := peekWord(r.src, 0)
	switch {
	case err != nil:
	case magic == standardMagic:
		r.standard.Reset(&standardFrame{src: r.src})
		r.frame = r.standard
	case magic == legacyMagic:
		r.legacy = legacyFrame{src: r.src, out: r.legacy.out[:0]}
		r.frame = &r.legacy
		err = skip(r.src, magicBytes)
	case magic&^15 == skippableMagic:
		var length uint32
		if length, err = peekWord(r.src, magicBytes); err == nil {
			err = skip(r.src, magicBytes+4+int64(length))
		}
	default:
		err = errors.New("what follows an LZ4 frame is not another")
	}
	return err
}

// A standardFrame passes on the bytes of one frame, and then ends.
type standardFrame struct {
	src          *bufio.Reader
	flags        byte
	left         int64 // of the header, block or trailer in progress
	begun, ended bool
}

func (f *standardFrame) Read(p []byte) (n int, err error) {
	if f.left == 0 {
		if f.left, err = f.nextPart(); err != nil {
			return 0, err
		}
	}
	n, err = f.src.Read(p[:min(int64(len(p)), f.left)])
	f.left -= int64(n)
	return n, unexpected(err)
}

// nextPart returns the length of the header, block or trailer that comes next.
func (f *standardFrame) nextPart() (int64, error) {
	const dictionary, contentChecksum, contentSize, blockChecksum = 1, 4, 8, 16
	const uncompressed = 1 << 31
	optional := func(flag byte, bytes int64) int64 { return int64(f.flags&flag/flag) * bytes }
	if f.ended {
		return 0, io.EOF
	}
	if !f.begun {
		descriptor, err := peekWord(f.src, magicBytes)
		f.begun, f.flags = true, byte(descriptor)
		return magicBytes + 3 + optional(contentSize, 8) + optional(dictionary, 4), err
	}
	size, err := peekWord(f.src, 0)
	if f.ended = size == 0; f.ended {
		return 4 + optional(contentChecksum, 4), err
	}
	return 4 + int64(size&^uncompressed) + optional(blockChecksum, 4), err
}

func peekWord(src *bufio.Reader, at int) (uint32, error) {
	data, err := src.Peek(at + 4)
	if err != nil {
		return 0, unexpected(err)
	}
	return binary.LittleEndian.Uint32(data[at:]), nil
}

func skip(src io.Reader, n int64) error {
	_, err := io.CopyN(io.Discard, src, n)
	return unexpected(err)
}

// unexpected is for an error in the middle of a frame.
func unexpected(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}
