package command

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/bern/slurm"
)

// sbatchFlags are passed on to sbatch under their own names.
var sbatchFlags = []struct{ name, help string }{
	{"partition", "the `name` of the partition"},
	{"account", "the `name` of the account to charge"},
	{"time", "the time `limit` of each task, such as 4:00:00"},
	{"cpus-per-task", "the `count` of processors for each task"},
	{"mem", "the `size` of each task's memory, such as 8G"},
}

// A slurmRun is one use of the job slurm command.
type slurmRun struct {
	*session
	cmd                    *cobra.Command
	path                   string
	options, finishOptions []string
}

func (s *session) jobSlurmCommand() *cobra.Command {
	r := &slurmRun{session: s}
	r.cmd = &cobra.Command{
		Use:   "slurm DIR",
		Short: "Submit a job's missing shards, and its finish, to Slurm",
		Long: `Submit a job array for the shards that are neither done nor in the queue, and a job
that finishes after them. If a task fails or is cancelled, run the same command again.
Settings given here, such as --ramsize, are passed on. The logs go to DIR/slurm.`,
		Example: `  bigspill job slurm b8.job --partition long --account maths --time 2:00:00 -o b.txt
  bigspill job slurm b8.job --cpus-per-task 8 --sbatch=--qos=low --finish-sbatch=--mem=64G`,
		RunE: s.run(func(args []string) error { return r.submit(args[0]) }),
	}
	flags := r.cmd.Flags()
	flags.StringVarP(&r.path, "output", "o", "", "write the result to this `file` (default bernoulli-K.txt, euler-K.txt or irregular.txt in DIR)")
	for _, flag := range sbatchFlags {
		flags.String(flag.name, "", flag.help)
	}
	flags.StringArrayVar(&r.options, "sbatch", nil, "pass this `option` to sbatch; may be repeated")
	flags.StringArrayVar(&r.finishOptions, "finish-sbatch", nil, "the same, but this `option` is only for the finish")
	return r.cmd
}

func (r *slurmRun) submit(dir string) error {
	r.resumeBy("run the same command to submit the rest")
	job, err := bern.OpenJob(r.eng, dir, r.warnings())
	if err != nil {
		return err
	}
	status, err := job.Status()
	if err := errors.Join(err, job.Close()); err != nil {
		return err
	}
	if !r.cmd.Flags().Changed("output") {
		r.path = filepath.Join(dir, fmt.Sprintf("%s-%d.txt", job.Kind(), job.Index()))
		if job.Kind() == bern.JobIrregular {
			r.path = filepath.Join(dir, "irregular.txt")
		}
	}
	if _, err := r.eng.Store().FS().Lstat(r.path); err == nil && status.Finished {
		return r.printf("nothing to submit: the job is finished, and %s exists\n", r.path)
	}
	request, err := r.request(job.Kind(), dir, status.Missing)
	if err != nil {
		return err
	}
	if err := request.Check(); err != nil {
		return usageError{err}
	}
	receipt, err := slurm.Submit(r.ctx, r.eng.Store(), request)
	return errors.Join(err, r.printReceipt(receipt))
}

func (r *slurmRun) request(kind bern.JobKind, dir string, missing []int) (request slurm.Request, err error) {
	for _, option := range slices.Concat(r.options, r.finishOptions) {
		// Any other word would be taken for the script, or take the next as its value.
		if !strings.HasPrefix(option, "--") || option == "--" {
			return request, usagef("%q is not a long option of sbatch; write it as in --sbatch=--qos=low", option)
		}
	}
	if r.path == "-" {
		return request, usagef("the finish runs later and elsewhere, so it cannot print here; give a file")
	}
	out, err := r.createJobOutput(kind, r.path)
	if err != nil {
		return request, err
	}
	out.discard()
	program, err := os.Executable()
	if err != nil {
		return request, err
	}
	absolute, err := filepath.Abs(dir)
	return slurm.Request{
		Dir:           filepath.Join(dir, "slurm"),
		Shards:        missing,
		Work:          slices.Concat([]string{program, "job", "work", absolute}, r.settingFlags(), []string{"--shard"}),
		Finish:        slices.Concat([]string{program, "job", "finish", absolute}, r.settingFlags(), []string{"--output=" + r.path}),
		Options:       r.sbatchOptions(),
		FinishOptions: r.finishOptions,
	}, err
}

func (r *slurmRun) sbatchOptions() (options []string) {
	for _, f := range sbatchFlags {
		if flag := r.cmd.Flags().Lookup(f.name); flag.Changed {
			options = append(options, "--"+f.name+"="+flag.Value.String())
		}
	}
	return append(options, r.options...)
}

// settingFlags repeats the settings of this command line.
func (s *session) settingFlags() (flags []string) {
	if s.sources.File != "" {
		flags = append(flags, "--config="+s.sources.File)
	}
	for _, name := range slices.Sorted(maps.Keys(s.sources.Flags)) {
		flags = append(flags, "--"+name+"="+s.sources.Flags[name])
	}
	return flags
}

func (r *slurmRun) printReceipt(receipt slurm.Receipt) error {
	var text strings.Builder
	if len(receipt.Queued) > 0 {
		fmt.Fprintf(&text, "already in the queue: %s\n", shardList(receipt.Queued))
	}
	for _, array := range receipt.Arrays {
		fmt.Fprintf(&text, "job %s computes %s\n", array.ID, shardList(array.Shards))
	}
	if receipt.Finish != "" {
		fmt.Fprintf(&text, "job %s writes %s\n", receipt.Finish, r.path)
	}
	return r.printf("%s", text.String())
}
