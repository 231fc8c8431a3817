package command

import (
	"cmp"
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
		Short: "Spread a Bernoulli number, an Euler number or a search over many machines",
		Long: `Spread a Bernoulli number, an Euler number or a search for irregular primes over
many machines that share one directory.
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
	var search string
	r := &bernRun{longWork: &longWork{session: s}}
	r.cmd = &cobra.Command{
		Use:   "init DIR --bern K|--euler K|--irregular A..B --shards N",
		Short: "Plan a job, and cut it into shards of equal cost",
		Long: `Plan the job for B_K, for E_K or for the irregular pairs of a range in a new or empty
directory, and cut it into shards of equal cost. Running it again changes nothing.`,
		Example: `  bigspill job init b8.job --bern 1e8 --shards 64
  bigspill job init pairs.job --irregular 2..1e7 --shards 100`,
		RunE: s.run(func(args []string) error {
			subject := "bern"
			for _, other := range []string{"euler", "irregular"} {
				if r.given(other) {
					subject = other
				}
			}
			err := cmp.Or(exclusive(r.cmd, "irregular", "bern", "euler", "method", "crt"), exclusive(r.cmd, "euler", "bern"))
			if err := cmp.Or(err, requireFlags(r.cmd, subject, "shards")); err != nil {
				return err
			}
			if shards == 0 || shards > math.MaxInt32 {
				return usagef("--shards: %d is not allowed; give 1 to 65536", shards)
			}
			create := bern.CreateJob
			switch subject {
			case "irregular":
				return s.initSearch(args[0], search, int(shards))
			case "euler":
				create = bern.CreateEulerJob
			}
			job, err := create(s.eng, args[0], int64(min(k, math.MaxInt64-1)), int(shards), append(r.options(), s.warnings())...)
			if err != nil {
				return err
			}
			return job.Close()
		}),
	}
	r.cmd.Flags().Var(&k, "bern", "the index of the Bernoulli number")
	r.cmd.Flags().Var(&k, "euler", "the index of the Euler number")
	r.cmd.Flags().StringVar(&search, "irregular", "", "the `range` of primes to search")
	r.cmd.Flags().Var(&shards, "shards", "how many shards to make")
	r.addMethodFlags()
	return r.cmd
}

func (s *session) initSearch(dir, primes string, shards int) error {
	first, last, err := parsePrimes(primes)
	if err != nil {
		return err
	}
	job, err := bern.CreateIrregularJob(s.eng, dir, first, last, shards, s.warnings())
	if err != nil {
		return err
	}
	return job.Close()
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
		Short: "Join the shards of a job, and print its result",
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
	out, err := s.createJobOutput(job.Kind(), path)
	if err != nil {
		return err
	}
	defer out.discard()
	if err := out.requireRoom(leastBits(job.Kind(), job.Index())); err != nil {
		return err
	}
	if job.Kind() == bern.JobIrregular {
		err = run.end(out.writePairs(job.FinishPairs))
	} else {
		err = run.deliver(job, job.Finish, job.Kind() == bern.JobEuler, out)
	}
	if missing, ok := errors.AsType[*bern.MissingShardsError](err); ok {
		err = fmt.Errorf(`%s lacks %s; run "bigspill job work" on each, or "bigspill job slurm" again`, dir, shardList(missing.Shards))
	}
	return errors.Join(err, job.Close())
}

func (s *session) createJobOutput(kind bern.JobKind, path string) (*output, error) {
	if kind == bern.JobIrregular {
		return s.createTextOutput(path, pairsResult)
	}
	return s.createOutput(path, 0)
}

// shardList names one or more shards.
func shardList(shards []int) string {
	if len(shards) == 1 {
		return "shard " + slurm.Ranges(shards)
	}
	return "shards " + slurm.Ranges(shards)
}
