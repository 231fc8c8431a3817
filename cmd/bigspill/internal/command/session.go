package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/progress"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/runlog"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// A session is one run of the program.
type session struct {
	ctx            context.Context // ends on a signal
	began          time.Time
	stdin          io.Reader
	stdout, stderr io.Writer
	meter          progress.Meter
	log            atomic.Pointer[runlog.Recorder] // while a job runs

	// For the goroutine that handles a signal.
	resumption atomic.Pointer[string]
	store      atomic.Pointer[storage.Store]

	// From the global flags.
	sources   config.Sources
	quiet     bool
	wantStats bool

	// Set once the command's action begins.
	asked   config.Config     // before the engine filled in and lowered values
	origins map[string]string // by setting name
	eng     *apnum.Engine     // a view that reports its progress
	close   func() error
}

// Main runs a command line, less the program's name, and returns the exit status.
// After Ctrl-C it ends the process itself.
func Main(args []string) int {
	ctx, ctrlC, stop := signalContext()
	defer stop()
	s := &session{
		ctx:    ctx,
		began:  time.Now(),
		stdin:  storage.InterruptibleReader(ctx, os.Stdin),
		stdout: storage.InterruptibleWriter(ctx, os.Stdout),
		stderr: os.Stderr,
	}
	s.resumeBy("nothing was kept, so run the command again to start over")
	root := s.rootCommand()
	root.SetArgs(markOperands(root, args))
	finished, err := s.supervise(root.Execute, stop)
	status := s.conclude(err)
	if finished && s.wantStats && s.eng != nil {
		s.printStats()
	}
	if stop(); status == statusInterrupted && len(ctrlC) > 0 {
		dieOfInterrupt()
	}
	return status
}

// run makes a command's RunE from its action, which finds s.eng open and the
// meter showing.
func (s *session) run(action func(args []string) error) func(*cobra.Command, []string) error {
	return func(_ *cobra.Command, args []string) (err error) {
		if err := s.open(); err != nil {
			return err
		}
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("internal error: %v; please report it with this command line", fault)
			}
			err = errors.Join(err, s.close())
		}()
		for i, arg := range args {
			args[i] = unmark(arg)
		}
		s.showProgress()
		return action(args)
	}
}

func (s *session) open() error {
	cfg, report, err := s.sources.Load()
	for _, warning := range report.Warnings {
		s.notef("warning: %s", warning)
	}
	if err != nil {
		return err
	}
	s.asked, s.origins = cfg, report.Origins
	limitRuntime(cfg)
	shedIdleCode(s.ctx, cfg)
	eng, err := apnum.Open(s.ctx, cfg)
	if err != nil {
		return err
	}
	s.eng, s.close = eng.WithProgress(s.report), eng.Close
	s.store.Store(s.eng.Store())
	go fitRuntime(s.ctx, cfg, eng.Store())
	s.meter.Count(func() progress.Traffic {
		used := eng.Stats()
		return progress.Traffic{Read: used.DiskRead, Written: used.DiskWritten}
	})
	return nil
}

func (s *session) showProgress() {
	switch {
	case s.quiet:
	case isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb":
		s.meter.ShowBar(os.Stderr, time.Second)
	default:
		s.meter.ShowLines(s.stderr, 15*time.Second, 5*time.Minute)
	}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// printf writes part of the result to standard output.
func (s *session) printf(format string, args ...any) error {
	_, err := fmt.Fprintf(s.standardOutput(), format, args...)
	return err
}
