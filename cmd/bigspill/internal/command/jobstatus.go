package command

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/bern/slurm"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/runlog"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// A jobReport is what "job status --json" prints.
type jobReport struct {
	K       int64  `json:"k,omitempty"` // of a Bernoulli or Euler number
	State   string `json:"state"`
	Shards  int    `json:"shards"`
	Missing []int  `json:"missing"`
	Bytes   int64  `json:"directory_bytes"`
	runlog.Usage
	Runs []runlog.Run `json:"legs"`
	Name string       `json:"name"`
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

func (s *session) reportOn(path string) (r jobReport, err error) {
	dir, err := jobdir.New(s.eng.Store(), path, s.warn)
	if err != nil {
		return r, err
	}
	manifest, err := dir.Manifest()
	if err != nil {
		return r, err
	}
	runs, unread, err := runlog.Read(dir.FS(), path)
	if err != nil {
		return r, err
	}
	r = jobReport{State: "stopped", Usage: runlog.Total(runs), Runs: runs, Name: manifest.Name()}
	status, err := s.bernStatus(path, &r)
	if manifest.Version == jobdir.NamedVersion && errors.Is(err, bern.ErrWrongJob) { // it is of a kind without shards
		done := slices.ContainsFunc(runs, func(run runlog.Run) bool { return run.Outcome == "done" })
		status = bern.JobStatus{Finished: done, Running: dir.InUse(), Bytes: dir.Size()}
	} else if err != nil {
		return r, err
	}
	for _, path := range unread {
		s.notef("warning: %s cannot be read, so the totals leave that leg out", path)
	}
	r.Missing, r.Bytes = append([]int{}, status.Missing...), status.Bytes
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
	return r, nil
}

// bernStatus also enters the index and the number of shards in r.
func (s *session) bernStatus(path string, r *jobReport) (bern.JobStatus, error) {
	job, err := bern.OpenJob(s.eng, path, s.warnings())
	if err != nil {
		return bern.JobStatus{}, err
	}
	r.K, r.Shards = job.Index(), job.Shards()
	status, err := job.Status()
	return status, cmp.Or(err, job.Close())
}

func (r jobReport) text() string {
	// Workers can be thousands, so only the other runs are listed.
	runs := slices.DeleteFunc(slices.Clone(r.Runs), func(run runlog.Run) bool { return run.Shard != nil })
	state := r.State
	if len(runs) > 0 && (state == "running" || state == "stopped") {
		// A run that has only just begun has yet to count the work before it.
		furthest := slices.MaxFunc(runs, func(a, b runlog.Run) int { return cmp.Compare(a.Done, b.Done) })
		state += fmt.Sprintf(" in stage %s, %.0f%% done", runs[len(runs)-1].Stage, 100*furthest.Done)
	}
	rows := [][]string{{"job", elide(strings.Join(strings.Fields(r.Name), " "), 100)}, {"state", state}}
	if r.Shards > 0 {
		rows = append(rows, []string{"shards", fmt.Sprintf("%d of %d done", r.Shards-len(r.Missing), r.Shards)})
	}
	if len(r.Missing) > 0 {
		rows = append(rows, []string{"missing", slurm.Ranges(r.Missing)})
	}
	if len(r.Runs) == 0 {
		return table(rows)
	}
	tables := []string{table(append(rows, r.usageRows()...)), table(r.stageRows())}
	if len(runs) > 0 {
		tables = append(tables, table(runRows(runs, r.State == "running")))
	}
	return strings.Join(tables, "\n\n")
}

func (r jobReport) usageRows() [][]string {
	return [][]string{
		{"directory", size(r.Bytes)},
		{"legs", fmt.Sprint(len(r.Runs))},
		{"peak memory", size(r.PeakRSS)},
		{"peak scratch", size(r.PeakScratch)},
		{"disk traffic", fmt.Sprintf("%s read, %s written", size(r.DiskRead), size(r.DiskWritten))},
	}
}

func (r jobReport) stageRows() [][]string {
	rows := [][]string{{"stage", "wall", "cpu"}}
	for _, stage := range append(r.Stages, runlog.Stage{Name: "total", Times: r.Times}) {
		rows = append(rows, []string{stage.Name, seconds(stage.Wall), seconds(stage.CPU)})
	}
	return rows
}

func runRows(runs []runlog.Run, running bool) [][]string {
	rows := [][]string{{"leg began", "wall", "cpu", "threads", "peak memory", "outcome"}}
	for i, run := range runs {
		if running && i == len(runs)-1 {
			run.Outcome = cmp.Or(run.Outcome, "running")
		}
		rows = append(rows, []string{
			run.Began.Format(time.DateTime), seconds(run.Wall), seconds(run.CPU), fmt.Sprint(run.Threads),
			size(run.PeakRSS) + " of " + size(run.Ramsize), cmp.Or(run.Outcome, "killed"),
		})
	}
	return rows
}

func seconds(s float64) string { return fmt.Sprintf("%.1f s", s) }
