package progress

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// ShowBar draws a bar on a terminal once the work has lasted for delay.
func (m *Meter) ShowBar(terminal io.Writer, delay time.Duration) {
	m.show(func(ctx context.Context) {
		if !sleep(ctx, delay) {
			return
		}
		const steps = 1000
		screen := mpb.New(mpb.WithOutput(terminal), mpb.WithWidth(40), mpb.WithAutoRefresh())
		bar := screen.AddBar(steps+1, // never complete, so that it serves every stage
			mpb.PrependDecorators(decor.Any(func(decor.Statistics) string { return m.read().stage })),
			mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return m.read().outlook() })))
		for sleep(ctx, 100*time.Millisecond) {
			bar.SetCurrent(int64(steps * m.read().fraction))
		}
		bar.Abort(true)
		screen.Wait()
	})
}

// ShowLines writes a line to a log after first, and then at intervals that
// double up to longest, so that a run of days leaves a log of readable length.
func (m *Meter) ShowLines(log io.Writer, first, longest time.Duration) {
	m.show(func(ctx context.Context) {
		for pause := first; sleep(ctx, pause); pause = min(2*pause, longest) {
			if r := m.read(); r.stage != "" {
				_, _ = fmt.Fprintf(log, "%s: %s\n", r.stage, r.outlook()) // progress is not worth failing for
			}
		}
	})
}

func (m *Meter) show(display func(context.Context)) {
	m.Hide()
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		display(ctx)
	}()
	m.mu.Lock()
	defer m.mu.Unlock()
	m.hide = func() {
		cancel()
		<-done
	}
}

// Hide ends the display and erases its bar. The stages are still timed.
func (m *Meter) Hide() {
	m.mu.Lock()
	hide := m.hide
	m.mu.Unlock()
	if hide != nil {
		hide()
	}
}

// sleep reports whether the time passed before ctx ended.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
