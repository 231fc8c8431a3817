package slurm

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/storage"
)

//go:embed task.sh
var script []byte

// A Request describes the work that a job still needs.
type Request struct {
	// Dir takes the batch script and the logs. It tells one job's tasks from
	// another's, so keep it the same. Every node must see it.
	Dir    string
	Shards []int // those that are missing

	// Work and Finish are commands with their arguments, to be run in the current
	// directory. Work gets the number of a shard as a further argument. Slurm may
	// requeue either, so both must be safe to repeat.
	Work, Finish []string

	// Options go to sbatch as they are, such as "--partition=long". The last job
	// gets FinishOptions after them.
	Options, FinishOptions []string
}

// A Receipt says what Submit did.
type Receipt struct {
	Arrays []Array // new ones
	Queued []int   // shards that were in the queue already
	Finish string  // the ID of the last job, whether new or not
}

// An Array is a Slurm job with one task for each of some shards.
type Array struct {
	ID     string
	Shards []int
}

// Submit queues those of the request's shards that are not queued or running, and
// one job that finishes after all of them. If it fails part way, the receipt says
// how far it got, and another call does the rest.
func Submit(ctx context.Context, store *storage.Store, r Request) (receipt Receipt, err error) {
	s := submitter{ctx: ctx, Request: r}
	if err := s.prepare(store); err != nil {
		return receipt, err
	}
	q, err := s.readQueue()
	if err != nil {
		return receipt, err
	}
	var fresh []int
	for _, shard := range slices.Sorted(slices.Values(r.Shards)) {
		if q.shards[shard] {
			receipt.Queued = append(receipt.Queued, shard)
		} else {
			fresh = append(fresh, shard)
		}
	}
	if receipt.Arrays, err = s.submitArrays(fresh); err != nil {
		return receipt, err
	}
	receipt.Finish, err = s.submitFinish(q, receipt.Arrays)
	return receipt, err
}

type submitter struct {
	Request
	ctx    context.Context
	cwd    string
	prefix string // of the names of this job's Slurm jobs
}

func (s *submitter) prepare(store *storage.Store) (err error) {
	if err := s.Check(); err != nil {
		return err
	}
	if err := store.FS().MkdirAll(s.Dir, 0o777); err != nil {
		return err
	}
	if s.cwd, err = os.Getwd(); err != nil {
		return err
	}
	if s.Dir, err = filepath.Abs(s.Dir); err != nil {
		return err
	}
	if s.Dir, err = filepath.EvalSymlinks(s.Dir); err != nil {
		return err
	}
	s.prefix = fmt.Sprintf("bigspill-%012x-", xxh3.HashString(s.Dir)>>16)

	out, err := store.Create(s.scriptPath())
	if err != nil {
		return err
	}
	_, _ = out.Write(script) // Commit reports a failure
	return out.Commit()
}

func (s *submitter) scriptPath() string { return filepath.Join(s.Dir, "task.sh") }

// submitArrays cuts the shards, which are in order, into arrays that Slurm allows.
// An array's name holds the shard that its index 0 stands for.
func (s *submitter) submitArrays(shards []int) (arrays []Array, err error) {
	if len(shards) == 0 {
		return nil, nil
	}
	width, err := s.arrayWidth()
	for err == nil && len(shards) > 0 {
		first := shards[0] - shards[0]%max(width, 1)
		count, _ := slices.BinarySearch(shards, first+max(width, 1))
		options := []string{s.logOption("work", "%j")}
		if width > 0 {
			options = []string{s.logOption("work", "%A_%a"), "--array=" + ranges(shards[:count], first)}
		}
		var id string
		if id, err = s.sbatch(strconv.Itoa(first), s.Options, options, strconv.Itoa(first), s.Work); err == nil {
			arrays, shards = append(arrays, Array{id, shards[:count]}), shards[count:]
		}
	}
	return arrays, err
}

// submitFinish leaves the queue with one waiting job to finish, unless one is running.
//
// It waits for the arrays to end in any way. If a task fails, the last job then
// says which shard is missing, rather than staying in the queue for ever.
func (s *submitter) submitFinish(q queue, fresh []Array) (id string, err error) {
	if len(fresh) == 0 && len(q.finishes) > 0 {
		return q.finishes[len(q.finishes)-1], nil
	}
	awaited := slices.Concat(q.arrays, q.runningFinishes)
	for _, array := range fresh {
		awaited = append(awaited, array.ID)
	}
	options := []string{s.logOption("finish", "%j")}
	if len(awaited) > 0 {
		options = append(options, "--dependency=afterany:"+strings.Join(awaited, ":"))
	}
	if id, err = s.sbatch(finishName, slices.Concat(s.Options, s.FinishOptions), options, "-", s.Finish); err != nil {
		return "", err
	}
	if len(q.finishes) > len(q.runningFinishes) {
		_, err = s.callOnCluster("scancel", append([]string{"--quiet", "--state=PENDING"}, q.finishes...)...)
	}
	return id, err
}

// logOption names a log by its kind and a pattern of Slurm's. Slurm reads % anywhere
// in the path as a pattern, unless the path has a backslash: then it reads none.
func (s *submitter) logOption(kind, pattern string) string {
	if strings.Contains(s.Dir, `\`) {
		return "--output=" + strings.ReplaceAll(s.Dir, `\`, `\\`) + "/" + kind + ".log"
	}
	return "--output=" + strings.ReplaceAll(s.Dir, "%", "%%") + "/" + kind + "-" + pattern + ".log"
}

// sbatch submits the script, and returns the job's ID. Our options come last, so that they hold.
func (s *submitter) sbatch(name string, theirs, ours []string, first string, command []string) (string, error) {
	// If an option of the site's own lacks its value, it takes the first of these, which matters least.
	always := []string{"--open-mode=append", "--parsable", "--job-name=" + s.prefix + name}
	args := slices.Concat([]string{"--requeue", "--ntasks=1"}, theirs, always, ours, []string{s.scriptPath(), s.cwd, first}, command)
	reply, err := call(s.ctx, "sbatch", args...)
	if err != nil {
		return "", err
	}
	// A site's wrapper may print first, and a federation adds ";cluster".
	id, _, _ := strings.Cut(reply[strings.LastIndex(reply, "\n")+1:], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", fmt.Errorf("sbatch answered %.200q rather than a job's ID; see whether squeue shows the job", reply)
	}
	return id, nil
}

// Ranges writes increasing numbers as Slurm does, such as "0-3,7".
func Ranges(numbers []int) string { return ranges(numbers, 0) }

func ranges(numbers []int, origin int) string {
	var parts []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		part := strconv.Itoa(numbers[0] - origin)
		if run > 1 {
			part += "-" + strconv.Itoa(numbers[run-1]-origin)
		}
		parts, numbers = append(parts, part), numbers[run:]
	}
	return strings.Join(parts, ",")
}
