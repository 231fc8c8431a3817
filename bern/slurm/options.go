package slurm

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// valued lists the long options of sbatch that must have a value.
const valued = ` account acctg-freq array batch bb bbf begin chdir cluster cluster-constraint clusters comment
constraint container container-id core-spec cores-per-socket cpu-freq cpus-per-gpu cpus-per-task deadline
delay-boot dependency distribution error exclude export export-file extra extra-node-info gid gpu-bind gpu-freq
gpus gpus-per-node gpus-per-socket gpus-per-task gres gres-flags hint input job-name kill-on-invalid-dep licenses
mail-type mail-user mcs-label mem mem-bind mem-per-cpu mem-per-gpu mincpus network nodefile nodelist nodes ntasks
ntasks-per-core ntasks-per-gpu ntasks-per-node ntasks-per-socket open-mode output partition power prefer priority
profile qos reservation segment signal sockets-per-node switches thread-spec threads-per-core time time-min tmp
tres-bind tres-per-task uid wait-all-nodes wckey wrap `

// needsValue reports whether sbatch would take the word after option as its
// value. Like sbatch, it knows an option by any start of its name.
func needsValue(option string) bool {
	start, long := strings.CutPrefix(option, "--")
	if !long {
		return len(option) == 2 && option[0] == '-' && strings.Contains("aAbBcCdDeFGiJLmMnNopqStwx", option[1:])
	}
	return start != "wait" && slices.ContainsFunc(strings.Fields(valued), func(name string) bool { return strings.HasPrefix(name, start) })
}

// Check reports a fault in the request itself. [Submit] calls it too.
func (r Request) Check() error {
	if r.Dir == "" || len(r.Work) == 0 || len(r.Finish) == 0 {
		return errors.New("slurm: a request needs a directory and both commands")
	}
	for _, options := range [][]string{r.Options, r.FinishOptions} {
		for i, option := range options {
			if needsValue(option) && (i+1 == len(options) || strings.HasPrefix(options[i+1], "-")) {
				return fmt.Errorf("the option %s of sbatch needs a value, and would take the next option for it; write %[1]s=VALUE", option)
			}
		}
	}
	// Slurm would choose a cluster for each submission, and a job cannot wait for one on another.
	switch cluster := clusterOf(r.Options); {
	case cluster == "all" || strings.Contains(cluster, ","):
		return fmt.Errorf("%.40q is several clusters, and the finish must wait for the shards on its own; name one", cluster)
	case cluster != clusterOf(slices.Concat(r.Options, r.FinishOptions)):
		return errors.New("the finish must wait for the shards on its own cluster; give --clusters for both")
	}
	return nil
}

// clusterOf returns the cluster to which sbatch would submit, or "" for the local one.
func clusterOf(options []string) string {
	cluster := os.Getenv("SLURM_CLUSTERS")
	if forSbatch := os.Getenv("SBATCH_CLUSTERS"); forSbatch != "" {
		cluster = forSbatch
	}
	for i, option := range options {
		name, value, joined := strings.Cut(option, "=")
		if short, ok := strings.CutPrefix(option, "-M"); ok {
			value, joined = short, short != ""
		} else if name != "--clusters" && name != "--cluster" {
			continue
		}
		if cluster = value; !joined && i+1 < len(options) {
			cluster = options[i+1]
		}
	}
	return cluster
}

// isStale reports whether a variable would filter the queue, or would give a task
// the index, memory, processors or disk of the job from which it is submitted.
func isStale(variable string) bool {
	prefixes := []string{
		"SQUEUE_", "SCANCEL_", "SLURM_ARRAY_", "SLURM_MEM_PER_", "SLURM_CPUS_PER_TASK=", "SLURM_CPUS_ON_NODE=",
		"SLURM_TRES_PER_TASK=", "SLURM_TMPDIR=",
	}
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}
