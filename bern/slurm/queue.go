package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const finishName = "finish"

// A queue is the part of Slurm's that belongs to one job.
type queue struct {
	shards                    map[int]bool
	arrays                    []string // IDs
	finishes, runningFinishes []string
}

// readQueue lists the user's jobs of this submitter. It leaves out those
// that are completing, as a cancelled task is for a while.
func (s *submitter) readQueue() (queue, error) {
	q, prefix := queue{shards: map[int]bool{}}, s.prefix
	listing, err := s.callOnCluster("squeue", "--me", "--all", "--noheader", "--array",
		"--states=PENDING,CONFIGURING,RUNNING,SUSPENDED", "--format=%F %K %T %j")
	for line := range strings.Lines(listing) {
		fields := strings.Fields(line)
		if len(fields) != 4 || !strings.HasPrefix(fields[3], prefix) {
			continue
		}
		id, state, name := fields[0], fields[2], fields[3][len(prefix):]
		if name == finishName {
			if q.finishes = append(q.finishes, id); state != "PENDING" {
				q.runningFinishes = append(q.runningFinishes, id)
			}
		} else if first, err := strconv.Atoi(name); err == nil {
			index, _ := strconv.Atoi(fields[1]) // "N/A" outside an array
			if q.shards[first+index] = true; !slices.Contains(q.arrays, id) {
				q.arrays = append(q.arrays, id)
			}
		}
	}
	return q, err
}

// arrayWidth returns how many indices an array may have, or 0 if arrays are disabled.
func (s *submitter) arrayWidth() (int, error) {
	const slurmDefault = 1001
	settings, err := s.callOnCluster("scontrol", "show", "config")
	var limits []int
	for _, match := range regexp.MustCompile(`(?:\bMaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`).FindAllStringSubmatch(settings, -1) {
		limit, _ := strconv.Atoi(match[1]) // too large a number gives the largest int
		limits = append(limits, limit)
	}
	if limits == nil {
		return slurmDefault, err
	}
	return slices.Min(limits), err
}

// callOnCluster sends a command to the cluster that sbatch submits to.
func (s *submitter) callOnCluster(command string, args ...string) (string, error) {
	if cluster := clusterOf(s.Options); cluster != "" {
		args = append([]string{"--clusters=" + cluster}, args...)
	}
	return call(s.ctx, command, args...)
}

// call runs one of Slurm's commands, and returns its output.
func call(ctx context.Context, command string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, command, args...)
	cmd.WaitDelay = time.Second
	cmd.Env = slices.DeleteFunc(os.Environ(), isStale)
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%w; run this where Slurm's commands are installed", err)
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", fmt.Errorf("%s failed (%w): %.1000s", command, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return strings.TrimSpace(string(out)), nil
}
