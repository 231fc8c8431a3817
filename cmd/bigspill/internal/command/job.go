package command

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/bern"
	"github.com/bigspill/bigspill/bern/slurm"
	"github.com/bigspill/bigspill/cmd/internal/count"
)

func (s *session) jobCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "job",
		Short: "Spread a Bernoulli number over many machines",
		Long: `Spread a Bernoulli number over many machines that share one directory.
"init" cuts the work into shards, "work" computes one, and "finish" joins them.
"slurm" has Slurm do the last two. Any of them can be run again after a crash.`,
		Example: `  bigspill job init b8.job --bern 1e8 --shards 64
  bigspill job slurm b8.job --time 1:00:00 -o b.txt
  bigspill job status b8.job`,
		Args: cobra.ArbitraryArgs,
		RunE: unknownCommand,
	}
	for _, sub := range []*cobra.Command{s.jobInitCommand(), s.jobWorkCommand(), s.jobStatusCommand(), s.jobFinishCommand(), s.jobSlurmCommand()} {
		sub.Args = operands(1, 1)
		sub.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
		cmd.AddCommand(sub)
	}
	return cmd
}

// requireFlags refuses a command line that lacks one of the named flags.
func requireFlags(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if !cmd.Flags().Changed(name) {
			return usagef("--%s is missing; usage: %s %s", name, cmd.Parent().CommandPath(), cmd.Use)
		}
	}
	return nil
}

func (s *session) jobInitCommand() *cobra.Command {
	var k, shards count.Flag
	r := &bernRun{longWork: &longWork{session: s}}
	r.cmd = &cobra.Command{
		Use:   "init DIR --bern K --shards N",
		Short: "Plan a job, and cut it into shards of equal cost",
		Long: `Plan the job for B_K in a new or empty directory, and cut its residues and its
Euler product into shards of equal cost. Running it again changes nothing.`,
		Example: "  bigspill job init b8.job --bern 1e8 --shards 64",
		RunE: s.run(func(args []string) error {
			if err := requireFlags(r.cmd, "bern", "shards"); err != nil {
				return err
			}
			if shards == 0 || shards > math.MaxInt32 {
				return usagef("--shards: %d is not allowed; give 1 to 65536", shards)
			}
			job, err := bern.CreateJob(s.eng, args[0], int64(min(k, math.MaxInt64-1)), int(shards), append(r.options(), s.warnings())...)
			if err != nil {
				return err
			}
			return job.Close()
		}),
	}
	r.cmd.Flags().Var(&k, "bern", "the index of the Bernoulli number")
	r.cmd.Flags().Var(&shards, "shards", "how many shards to make")
	r.addMethodFlags()
	return r.cmd
}

func (s *session) jobWorkCommand() *cobra.Command {
	var shard count.Flag
	cmd := &cobra.Command{
		Use:   "work DIR --shard I",
		Short: "Compute one shard of a job",
		Long: `Compute one shard of a job, and write its file. Shards are numbered from 0.
A worker resumes from where an earlier one stopped, and leaves a sound file as it is.`,
		Example: `  bigspill job work b8.job --shard 0
  bigspill job status b8.job --missing | parallel bigspill job work b8.job -j 1 --shard`,
	}
	cmd.RunE = s.run(func(args []string) error {
		if err := requireFlags(cmd, "shard"); err != nil {
			return err
		}
		index := int(min(shard, math.MaxInt))
		run := s.newJobRun(args[0], &index)
		job, err := bern.OpenJob(s.eng, args[0], s.warnings())
		if err != nil {
			return err
		}
		return errors.Join(run.end(job.Work(index)), job.Close())
	})
	cmd.Flags().Var(&shard, "shard", "the number of the shard")
	return cmd
}

func (s *session) jobFinishCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "finish DIR",
		Short: "Join the shards of a job, and print its number",
		Long: `Join the shards of a job, check the number, and print it. A damaged shard is
computed again. After a crash, the same command resumes.`,
		Example: "  bigspill job finish b8.job -o b.txt",
		RunE:    s.run(func(args []string) error { return s.finishJob(args[0], path) }),
	}
	addOutputFlag(cmd, &path)
	return cmd
}

func (s *session) finishJob(dir, path string) error {
	run := s.newJobRun(dir, nil)
	job, err := bern.OpenJob(s.eng, dir, s.warnings())
	if err != nil {
		return err
	}
	out, err := s.createOutput(path, 0)
	if err != nil {
		return err
	}
	defer out.discard()
	if err := out.requireRoom(leastBits(job.Index())); err != nil {
		return err
	}
	err = run.deliver(job, job.Finish, out)
	if missing, ok := errors.AsType[*bern.MissingShardsError](err); ok {
		err = fmt.Errorf(`%s lacks %s; run "bigspill job work" on each, or "bigspill job slurm" again`, dir, shardList(missing.Shards))
	}
	return errors.Join(err, job.Close())
}

// shardList names one or more shards.
func shardList(shards []int) string {
	if len(shards) == 1 {
		return "shard " + slurm.Ranges(shards)
	}
	return "shards " + slurm.Ranges(shards)
}
