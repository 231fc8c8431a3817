package command

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/bern/slurm"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/legs"
)

// A jobReport is what "job status --json" prints.
type jobReport struct {
	K       int64  `json:"k"`
	State   string `json:"state"`
	Shards  int    `json:"shards"`
	Missing []int  `json:"missing"`
	Bytes   int64  `json:"directory_bytes"`
	legs.Usage
	Legs []legs.Leg `json:"legs"`
}

func (s *session) jobStatusCommand() *cobra.Command {
	var onlyMissing, asJSON bool
	cmd := &cobra.Command{
		Use:   "status DIR",
		Short: "Show what a job lacks, and what it has cost",
		Long: `Show which shards of a job are missing or damaged, and the time, memory and disk
that all its runs have taken so far. It can be used while the job runs.`,
		Example: `  bigspill job status b8.job
  bigspill job status b8.job --json | jq .cpu_seconds`,
	}
	cmd.RunE = s.run(func(args []string) error {
		if err := exclusive(cmd, "missing", "json"); err != nil {
			return err
		}
		r, err := s.reportOn(args[0])
		switch {
		case err != nil:
			return err
		case asJSON:
			return json.NewEncoder(s.standardOutput()).Encode(r)
		case onlyMissing:
			for i := 0; i < len(r.Missing) && err == nil; i++ {
				err = s.printf("%d\n", r.Missing[i])
			}
			return err
		}
		return s.printf("%s\n", r.text())
	})
	cmd.Flags().BoolVar(&onlyMissing, "missing", false, "print only the missing shards, one to a line")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object, with every leg")
	return cmd
}

func (s *session) reportOn(dir string) (r jobReport, err error) {
	job, err := bern.OpenJob(s.eng, dir, s.warnings())
	if err != nil {
		return r, err
	}
	status, err := job.Status()
	if err != nil {
		return r, err
	}
	list, unread, err := legs.Read(s.eng.Store().FS(), dir)
	for _, path := range unread {
		s.notef("warning: %s cannot be read, so the totals leave that leg out", path)
	}
	r = jobReport{job.Index(), "stopped", job.Shards(), append([]int{}, status.Missing...), status.Bytes, legs.Total(list), list}
	switch {
	case status.Running:
		r.State = "running"
	case status.Finished:
		r.State = "finished"
	case len(r.Missing) > 0:
		r.State = "waiting for shards"
	case r.Shards > 0:
		r.State = "ready to finish"
	}
	return r, cmp.Or(err, job.Close())
}

func (r jobReport) text() string {
	// Workers can be thousands, so only the other legs are listed.
	runs := slices.DeleteFunc(slices.Clone(r.Legs), func(leg legs.Leg) bool { return leg.Shard != nil })
	state := r.State
	if len(runs) > 0 && (state == "running" || state == "stopped") {
		// A leg that has only just begun has yet to count the work before it.
		furthest := slices.MaxFunc(runs, func(a, b legs.Leg) int { return cmp.Compare(a.Done, b.Done) })
		state += fmt.Sprintf(" in stage %s, %.0f%% done", runs[len(runs)-1].Stage, 100*furthest.Done)
	}
	rows := [][]string{{"job", fmt.Sprint("B_", r.K)}, {"state", state}}
	if r.Shards > 0 {
		rows = append(rows, []string{"shards", fmt.Sprintf("%d of %d done", r.Shards-len(r.Missing), r.Shards)})
	}
	if len(r.Missing) > 0 {
		rows = append(rows, []string{"missing", slurm.Ranges(r.Missing)})
	}
	if len(r.Legs) == 0 {
		return table(rows)
	}
	tables := []string{table(append(rows, r.usageRows()...)), table(r.stageRows())}
	if len(runs) > 0 {
		tables = append(tables, table(legRows(runs, r.State == "running")))
	}
	return strings.Join(tables, "\n\n")
}

func (r jobReport) usageRows() [][]string {
	return [][]string{
		{"directory", size(r.Bytes)},
		{"legs", fmt.Sprint(len(r.Legs))},
		{"peak memory", size(r.PeakRSS)},
		{"peak scratch", size(r.PeakScratch)},
		{"disk traffic", fmt.Sprintf("%s read, %s written", size(r.DiskRead), size(r.DiskWritten))},
	}
}

func (r jobReport) stageRows() [][]string {
	rows := [][]string{{"stage", "wall", "cpu"}}
	for _, stage := range append(r.Stages, legs.Stage{Name: "total", Times: r.Times}) {
		rows = append(rows, []string{stage.Name, seconds(stage.Wall), seconds(stage.CPU)})
	}
	return rows
}

func legRows(runs []legs.Leg, running bool) [][]string {
	rows := [][]string{{"leg began", "wall", "cpu", "threads", "peak memory", "outcome"}}
	for i, leg := range runs {
		if running && i == len(runs)-1 {
			leg.Outcome = cmp.Or(leg.Outcome, "running")
		}
		rows = append(rows, []string{
			leg.Began.Format(time.DateTime), seconds(leg.Wall), seconds(leg.CPU), fmt.Sprint(leg.Threads),
			size(leg.PeakRSS) + " of " + size(leg.Ramsize), cmp.Or(leg.Outcome, "killed"),
		})
	}
	return rows
}

func seconds(s float64) string { return fmt.Sprintf("%.1f s", s) }
