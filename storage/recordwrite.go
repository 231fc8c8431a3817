package storage

import (
	"context"
	"encoding/binary"
	"errors"
	"io"

	"github.com/pierrec/lz4/v4"
)

var errMalformedRecord = errors.New("storage: a record's lengths disagree with its limbs")

// WriteRecord writes r to w as a number file.
func (s *Store) WriteRecord(ctx context.Context, w io.Writer, r Record) error {
	if !r.writable() {
		return errMalformedRecord
	}
	header, sums := encodeHeader(r, false)
	out := recordWriter{store: s, w: w, sums: sums}
	if err := out.write(header); err != nil {
		return err
	}
	return out.frames(ctx, r.Parts)
}

func (r Record) writable() bool {
	for _, p := range r.Parts {
		if p.words() != p.Limbs.len {
			return false
		}
	}
	return r.wellFormed()
}

type recordWriter struct {
	store      *Store
	w          io.Writer
	sums       blockSummer
	compressor *lz4.Compressor
}

func (out *recordWriter) write(p []byte) error {
	n, err := out.w.Write(p)
	out.store.counters.written.Add(int64(n))
	if err == nil && n < len(p) {
		return io.ErrShortWrite
	}
	return classify(err)
}

// eachBlock shows use the blocks of limbs in turn.
func eachBlock(ctx context.Context, limbs Span, use func(block []byte) error) error {
	buffer := make([]uint64, min(limbs.len, recordBlockWords))
	for off := int64(0); off < limbs.len; off += recordBlockWords {
		block := buffer[:min(limbs.len-off, recordBlockWords)]
		if err := errors.Join(context.Cause(ctx), limbs.Read(block, off)); err != nil {
			return err
		}
		if err := use(asBytes(block)); err != nil {
			return err
		}
	}
	return nil
}

func (out *recordWriter) frames(ctx context.Context, parts []Part) error {
	for _, part := range parts {
		frame := make([]byte, frameHeaderBytes+wordBytes*min(part.Limbs.len, recordBlockWords))
		err := eachBlock(ctx, part.Limbs, func(block []byte) error {
			stored := out.pack(frame[frameHeaderBytes:], block)
			_, _ = binary.Encode(frame, binary.LittleEndian, frameHeader{uint32(len(stored)), out.sums.next(stored)})
			return out.write(frame[:frameHeaderBytes+len(stored)])
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// pack puts block in dst, compressed if that makes it shorter. Ordinary
// mantissas do not compress, so it tries samples first.
func (out *recordWriter) pack(dst, block []byte) []byte {
	const sampleBytes, samples = 1024, 4
	size := min(len(block), sampleBytes)
	for i := range samples {
		start := (len(block) - size) * i / (samples - 1)
		if out.compress(dst, block[start:start+size]) == 0 {
			continue
		}
		if n := out.compress(dst, block); n > 0 {
			return dst[:n]
		}
		break
	}
	return dst[:copy(dst, block)]
}

// compress returns the length of src in LZ4, or 0 if that is no shorter.
func (out *recordWriter) compress(dst, src []byte) int {
	const leastBytes = 1024 // below which the compressor's tables cost more than they save
	if len(src) < leastBytes {
		return 0
	}
	if out.compressor == nil {
		out.compressor = new(lz4.Compressor)
	}
	n, err := out.compressor.CompressBlock(src, dst[:len(src)-1])
	if err != nil {
		return 0
	}
	return n
}
