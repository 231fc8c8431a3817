package command

import (
	"encoding/json"
	"time"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/progress"
	"github.com/bigspill/bigspill/config"
)

// stats is the line that --stats prints.
type stats struct {
	Seconds     float64 `json:"seconds"`
	PeakRSS     int64   `json:"peak_rss_bytes"`
	DiskRead    int64   `json:"disk_read_bytes"`
	DiskWritten int64   `json:"disk_written_bytes"`
	PeakScratch int64   `json:"peak_scratch_bytes"`
	conditions
	Stages []progress.Stage `json:"stages"`
}

// conditions are the settings without which a time means little.
type conditions struct {
	Ramsize  int64         `json:"ramsize_bytes"`
	Threads  int64         `json:"threads"`
	Kernel   config.Kernel `json:"kernel"`
	Directio bool          `json:"directio"`
}

func conditionsOf(cfg config.Config) conditions {
	return conditions{cfg.Ramsize, cfg.NProcessors, cfg.Kernel, cfg.Directio}
}

func (s *session) printStats() {
	used := s.eng.Stats()
	_ = json.NewEncoder(s.stderr).Encode(stats{ // there is nowhere else to complain
		Seconds:     time.Since(s.began).Seconds(),
		PeakRSS:     peakResident(),
		DiskRead:    used.DiskRead,
		DiskWritten: used.DiskWritten,
		PeakScratch: used.PeakScratch,
		conditions:  conditionsOf(s.eng.Config()),
		Stages:      s.meter.Stages(),
	})
}
