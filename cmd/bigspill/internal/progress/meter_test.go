package progress

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestStagesAddUpByName(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var m Meter
		moved := Traffic{Read: 7}
		m.Count(func() Traffic { return moved })
		for _, stage := range []string{"residues", "check", "residues", "residues"} {
			m.Begin(stage)
			moved = Traffic{moved.Read + 10, moved.Written + 1}
			time.Sleep(time.Second)
		}
		if got, want := m.Stages(), []Stage{{unnamed, 0, Traffic{7, 0}}, {"residues", 3, Traffic{30, 3}}, {"check", 1, Traffic{10, 1}}}; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestLines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var m Meter
		var log strings.Builder
		m.ShowLines(&log, 10*time.Second, 20*time.Second)
		m.Update("earlier", 0.5)
		m.Update("resumed", 0.625)
		time.Sleep(15 * time.Second)
		m.Begin("print")
		time.Sleep(40 * time.Second)
		m.Hide()
		if want := "resumed: 62%, 30s left\nprint: 15s so far\nprint: 35s so far\n"; log.String() != want {
			t.Errorf("got %q, want %q", log.String(), want)
		}
	})
}

func TestBarShowsOnlyForLongWork(t *testing.T) {
	for duration, want := range map[time.Duration]bool{time.Second / 2: false, 3 * time.Second: true} {
		synctest.Test(t, func(t *testing.T) {
			var m Meter
			var screen strings.Builder
			m.ShowBar(&screen, time.Second)
			m.Begin("residues")
			m.Update("residues", 0.5)
			time.Sleep(duration)
			m.Hide()
			if got := strings.Contains(screen.String(), "residues [===") && strings.Contains(screen.String(), "50%, 2s left"); got != want {
				t.Errorf("after %v the screen has %q", duration, screen.String())
			}
		})
	}
}

func TestReportedTimeLeftCountsDown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var m Meter
		var log strings.Builder
		m.ShowLines(&log, 30*time.Second, 30*time.Second)
		m.Report("pi", 0.25, 80*time.Second)
		time.Sleep(100 * time.Second)
		m.Hide()
		if want := "pi: 25%, 50s left\npi: 25%, 20s left\npi: 25%, 20s left\n"; log.String() != want {
			t.Errorf("got %q, want %q", log.String(), want)
		}
	})
}
