package unlz4

// A legacy frame is a run of blocks, each after its length, up to the next frame
// or the end of the file. A block is a run of sequences: a token, literal bytes,
// and then, except in the last, a match that repeats bytes from at most 64 KiB
// back. So a block of 8 MiB can be decoded through a small window.

import (
	"bufio"
	"errors"
	"io"
	"slices"
)

const (
	window      = 1 << 16
	legacyBlock = 8 << 20
	leastMatch  = 4
)

var errBlock = errors.New("a legacy LZ4 block is malformed")

type legacyFrame struct {
	src  *bufio.Reader
	out  []byte // the last bytes decoded
	read int    // of out
	err  error

	left, decoded int // bytes of the block in progress, before and after decoding

	// What remains of the sequence in progress.
	token                     byte
	literals, match, distance int
	matchIsNext               bool
}

func (f *legacyFrame) Read(p []byte) (int, error) {
	if f.read == len(f.out) {
		f.out = slices.Grow(f.out[:copy(f.out, f.out[max(len(f.out)-window, 0):])], window)
		f.read = len(f.out)
		for f.err == nil && len(f.out) < cap(f.out) {
			f.step()
		}
	}
	if f.read == len(f.out) {
		return 0, f.err
	}
	n := copy(p, f.out[f.read:])
	f.read += n
	return n, nil
}

func (f *legacyFrame) step() {
	end, room := len(f.out), cap(f.out)-len(f.out)
	switch {
	case f.literals > f.left || f.decoded > legacyBlock:
		f.err = errBlock
	case f.literals > 0:
		n, err := io.ReadFull(f.src, f.out[end:end+min(f.literals, room)])
		f.out, f.err = f.out[:end+n], unexpected(err)
		f.literals, f.left = f.literals-n, f.left-n
	case f.match > 0:
		n := min(f.match, room)
		for range n {
			f.out = append(f.out, f.out[len(f.out)-f.distance])
		}
		f.match -= n
	case f.left == 0 && (f.matchIsNext || f.decoded == 0):
		f.startBlock()
	case f.matchIsNext:
		f.distance = int(f.next()) | int(f.next())<<8
		if f.err == nil && (f.distance == 0 || f.distance > f.decoded) {
			f.err = errBlock
		}
		f.match, f.matchIsNext = leastMatch+f.length(f.token&15), false
		f.decoded += f.match
	default:
		f.token = f.next()
		f.literals, f.matchIsNext = f.length(f.token>>4), true
		f.decoded += f.literals
	}
}

func (f *legacyFrame) startBlock() {
	const longest = legacyBlock + legacyBlock/255 + 16
	if start, err := f.src.Peek(magicBytes); len(start) == 0 && err != nil {
		f.err = err
		return
	}
	size, err := peekWord(f.src, 0)
	switch {
	case err != nil:
		f.err = err
	case size > longest: // it should be the next frame's magic number
		f.err = io.EOF
	case size == 0:
		f.err = errBlock
	default:
		f.left, f.decoded, f.matchIsNext, f.err = int(size), 0, false, skip(f.src, 4)
	}
}

// length completes a length whose first four bits were in the token.
func (f *legacyFrame) length(start byte) int {
	n := int(start)
	for more := start == 15; more; {
		b := f.next()
		n, more = n+int(b), b == 255
	}
	return n
}

// next returns a byte of the block, or 0 after a failure.
func (f *legacyFrame) next() (b byte) {
	if f.err == nil && f.left == 0 {
		f.err = errBlock
	}
	if f.err == nil {
		b, f.err = f.src.ReadByte()
		f.left, f.err = f.left-1, unexpected(f.err)
	}
	return b
}
