package command

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// grace is how long a command has to unwind after a signal. If it is still
// busy then, the process ends anyway, and the next run sweeps up its files.
const grace = 1800 * time.Millisecond

// signalContext returns a context that ends on Ctrl-C, SIGTERM or a hang-up.
func signalContext() (context.Context, context.CancelFunc) {
	// With a listener, a closed pipe fails the write and leaves us time to clean up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	return signal.NotifyContext(context.Background(), signals...)
}

// await runs call, and gives up on it once ctx has been over for patience.
func await[T any](ctx context.Context, patience time.Duration, call func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := call()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(patience):
		var none T
		return none, ctx.Err()
	}
}

// A pipe or terminal can block for ever. These wrappers abandon such a transfer
// when the context ends, so that the command unwinds and cleans up as usual.
const transferPatience = 100 * time.Millisecond

type interruptibleReader struct {
	ctx context.Context
	r   io.Reader
}

func (r interruptibleReader) Read(p []byte) (int, error) { return transfer(r.ctx, r.r.Read, p) }

type interruptibleWriter struct {
	ctx context.Context
	w   io.Writer
}

func (w interruptibleWriter) Write(p []byte) (int, error) { return transfer(w.ctx, w.w.Write, p) }

func transfer(ctx context.Context, move func([]byte) (int, error), p []byte) (int, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	return await(ctx, transferPatience, func() (int, error) { return move(p) })
}
