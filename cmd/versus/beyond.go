package main

// Work beyond memory is timed in a process of its own, so that its peak memory counts too.

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/spf13/cobra"
)

// A limited run is a command line, and the Ramsize under which it spills.
type limitedRun struct{ name, line, ramsize string }

func limitedRuns() []limitedRun {
	return []limitedRun{
		{"short-product", "bench mul --limbs 1.5e6", "64MiB"},
		{"product", "bench mul --limbs 1e7", "64MiB"},
		{"division", "bench div --limbs 1e7", "64MiB"},
		{"printing", "bench print --limbs 5e6", "40MiB"},
		{"short-pi", "pi 1e8", "40MiB"},
		{"short-bern", "bern 3162278", "40MiB"},
		{"pi", "pi 1e9", "256MiB"},
		{"bern", "bern 1e7", "64MiB"},
	}
}

// usage is what --stats and bench --json say.
type usage struct {
	Seconds  float64 `json:"seconds"`
	Resident int64   `json:"peak_rss_bytes"`
	Read     int64   `json:"disk_read_bytes"`
	Written  int64   `json:"disk_written_bytes"`
	Scratch  int64   `json:"peak_scratch_bytes"`
}

func beyondCommand() *cobra.Command {
	var program string
	cmd := &cobra.Command{
		Use:   "beyond [RUN]...",
		Short: "Time the command on two threads with no memory limit, and then within one and with Directio",
		RunE: func(cmd *cobra.Command, names []string) error {
			runs, err := byNames(limitedRuns(), func(r limitedRun) string { return r.name }, names)
			if err != nil {
				return err
			}
			t := &table{out: cmd.OutOrStdout()}
			t.print("| Work | Ramsize | Time | With no limit | Peak resident | Peak scratch | Read and written |\n")
			for _, r := range runs {
				free, err := measure(cmd.Context(), program, r.line)
				if err != nil {
					return err
				}
				u, err := measure(cmd.Context(), program, r.line+" --directio --ramsize "+r.ramsize)
				if err != nil {
					return err
				}
				t.print(fmt.Sprintf("| `%s` | %s | %s | %s | %.1f MiB | %.3g GB | %.3g GB |\n", r.line, r.ramsize,
					duration(u.Seconds), duration(free.Seconds), float64(u.Resident)/(1<<20), float64(u.Scratch)/1e9, float64(u.Read+u.Written)/1e9))
			}
			return t.err
		},
	}
	cmd.Flags().StringVar(&program, "command", "bigspill", "the `program` to run")
	return cmd
}

// measure takes the time and the traffic of bench from its best run.
func measure(ctx context.Context, program, line string) (u usage, err error) {
	var result, stats bytes.Buffer
	output := []string{"--output", os.DevNull}
	if strings.HasPrefix(line, "bench") {
		output = []string{"--json"}
	}
	cmd := exec.CommandContext(ctx, program, append(strings.Fields(line+" -j 2 --quiet --stats"), output...)...)
	cmd.Stdout, cmd.Stderr = &result, &stats
	if err := cmd.Run(); err != nil {
		return u, fmt.Errorf("%s %s: %w: %s", program, line, err, bytes.TrimSpace(stats.Bytes()))
	}
	if err = json.Unmarshal(stats.Bytes()[max(bytes.Index(stats.Bytes(), []byte(`{"seconds"`)), 0):], &u); err != nil || result.Len() == 0 {
		return u, err
	}
	return u, json.Unmarshal(result.Bytes(), &u)
}
