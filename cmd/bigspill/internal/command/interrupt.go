package command

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// grace is how long a command has to unwind after a signal. If it is still
// busy then, and has no scratch files to remove, the process ends anyway.
const grace = 1800 * time.Millisecond

// signalContext returns a context that ends on Ctrl-C, SIGTERM or a hang-up, and
// a channel that then holds a value if it was Ctrl-C.
func signalContext() (ctx context.Context, ctrlC <-chan os.Signal, unhook func()) {
	// With a listener, a closed pipe fails the write and leaves us time to clean up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	signals, interrupts := []os.Signal{syscall.SIGTERM}, make(chan os.Signal, 1)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	if !signal.Ignored(os.Interrupt) { // as it is in a script's background job
		signals = append(signals, os.Interrupt)
		signal.Notify(interrupts, os.Interrupt)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	return ctx, interrupts, func() {
		stop()
		signal.Stop(interrupts)
	}
}

// dieOfInterrupt ends the process by SIGINT, which tells a shell to stop its loop
// or script. It returns on Windows, and in a container's first process, which no
// such signal can end.
func dieOfInterrupt() {
	signal.Reset(os.Interrupt)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Pid != 1 && self.Signal(os.Interrupt) == nil {
		time.Sleep(time.Second) // another thread may take the signal
	}
}

// supervise runs the command, and reports whether it ran to its end. Calling
// unhook lets the next signal kill the process.
func (s *session) supervise(execute func() error, unhook func()) (finished bool, err error) {
	done := make(chan error, 1)
	go func() { done <- execute() }()
	if err, ok := receive(s.ctx, grace, done); ok {
		return true, err
	}
	// Some file systems take seconds to free a gigabyte, which is worth waiting for.
	if store := s.store.Load(); store != nil && store.Stats().PeakScratch > 0 {
		unhook()
		s.meter.Hide()
		s.notef("removing scratch files; interrupt again to leave them to the next run")
		if err, ok := receive(s.ctx, time.Minute, done); ok {
			return true, err
		}
	}
	return false, s.ctx.Err()
}

// receive waits for a value, and gives up once ctx has been over for patience.
func receive[T any](ctx context.Context, patience time.Duration, from <-chan T) (value T, ok bool) {
	select {
	case value = <-from:
		return value, true
	case <-ctx.Done():
	}
	select {
	case value = <-from:
		return value, true
	case <-time.After(patience):
		return value, false
	}
}
