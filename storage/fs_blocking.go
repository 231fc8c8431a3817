package storage

// A call on a pipe, a socket or a terminal may never return, and cannot be
// cancelled. So it is made by another goroutine, which can be left behind.

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"time"
)

const (
	patience    = 200 * time.Millisecond // for a call in progress when its context ends
	streamBytes = 256 << 10              // in the longest call on a stream
)

// Interruptibly makes a call that may block for ever. If ctx ends and the call
// does not return soon after, it is abandoned, and the error is ctx's cause.
func Interruptibly[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var none T
	if ctx.Err() != nil {
		return none, context.Cause(ctx)
	}
	var outcome struct {
		value    T
		err      error
		returned bool
		panicked any
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() { outcome.panicked = recover() }()
		outcome.value, outcome.err = call()
		outcome.returned = true
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(patience):
			return none, context.Cause(ctx)
		}
	}
	if outcome.panicked != nil {
		panic(outcome.panicked) // where the caller can recover it
	} else if !outcome.returned {
		runtime.Goexit()
	}
	return outcome.value, outcome.err
}

// InterruptibleReader reads r by [Interruptibly], through a buffer of its own,
// so that an abandoned call touches no memory of the caller's.
func InterruptibleReader(ctx context.Context, r io.Reader) io.Reader {
	switch r.(type) {
	case *strings.Reader, *bytes.Reader, *bytes.Buffer:
		return r
	}
	return &interruptibleReader{ctx: ctx, r: r}
}

type interruptibleReader struct {
	ctx    context.Context
	r      io.Reader
	buffer []byte
}

func (s *interruptibleReader) Read(p []byte) (int, error) {
	size := min(len(p), streamBytes)
	s.buffer = slices.Grow(s.buffer, size)
	buffer := s.buffer[:size]
	n, err := Interruptibly(s.ctx, func() (int, error) { return s.r.Read(buffer) })
	return copy(p, buffer[:n]), err
}

// InterruptibleWriter is like [InterruptibleReader].
func InterruptibleWriter(ctx context.Context, w io.Writer) io.Writer {
	switch w.(type) {
	case *strings.Builder, *bytes.Buffer, fmt.State:
		return w
	}
	return &interruptibleWriter{ctx: ctx, w: w}
}

type interruptibleWriter struct {
	ctx    context.Context
	w      io.Writer
	buffer []byte
}

func (s *interruptibleWriter) Write(p []byte) (written int, err error) {
	for part := range slices.Chunk(p, streamBytes) {
		n, err := s.write(part)
		if written += n; n < len(part) || err != nil {
			return written, err
		}
	}
	return written, nil
}

func (s *interruptibleWriter) write(p []byte) (int, error) {
	if s.ctx.Err() != nil { // an abandoned call may still have the writer and the buffer
		return 0, context.Cause(s.ctx)
	}
	if buffered, ok := s.w.(*bufio.Writer); ok && len(p) <= buffered.Available() {
		return buffered.Write(p)
	}
	buffer := append(s.buffer[:0], p...)
	s.buffer = buffer
	return Interruptibly(s.ctx, func() (int, error) { return s.w.Write(buffer) })
}
