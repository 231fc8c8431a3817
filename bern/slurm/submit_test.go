//go:build unix

package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// The stand-ins for Slurm's commands note their arguments, and answer from files.
const standIn = `#!/bin/sh
cd "${0%/*}" && command=${0##*/}
{ printf '%s\037' "$command" "$@"; printf '\036'; } >>calls
if [ -f "$command.error" ]; then read -r text <"$command.error"; echo "$text" >&2; exit 1; fi
if [ "$command" = sbatch ]; then
	read -r id <next; echo $((id + 1)) >next; echo "$id;cluster"
elif [ -f "$command.reply" ]; then
	while read -r line; do echo "$line"; done <"$command.reply"
fi
`

const hostile = `a b 'c' "d" $(touch e) ` + "`f`" + ` %j \ ;*` + "\n#SBATCH --g"

type cluster struct {
	t       *testing.T
	bin     string
	store   *storage.Store
	request Request
	prefix  string
}

func newCluster(t *testing.T, settings string) *cluster {
	c := &cluster{t: t, bin: t.TempDir()}
	for _, command := range []string{"sbatch", "squeue", "scontrol", "scancel"} {
		c.write(command, standIn)
	}
	c.write("next", "100\n")
	c.write("scontrol.reply", settings+"\n")
	t.Setenv("PATH", c.bin)
	c.store, _ = storage.Open(config.Config{Scratch: t.TempDir()}, nil)
	c.request = Request{Dir: filepath.Join(t.TempDir(), hostile), Work: []string{"work"}, Finish: []string{"finish"}}
	s := submitter{Request: c.request}
	if err := s.prepare(c.store); err != nil {
		t.Fatal(err)
	}
	c.prefix = s.prefix
	return c
}

func (c *cluster) write(name, text string) {
	if err := os.WriteFile(filepath.Join(c.bin, name), []byte(text), 0o700); err != nil {
		c.t.Fatal(err)
	}
}

// submit returns the arguments of each call of sbatch or scancel.
func (c *cluster) submit(queue string, shards ...int) (receipt Receipt, calls [][]string) {
	c.write("calls", "")
	c.write("squeue.reply", strings.ReplaceAll(queue, "ours-", c.prefix)+"\n")
	c.request.Shards = shards
	receipt, err := Submit(c.t.Context(), c.store, c.request)
	if err != nil {
		c.t.Fatal(err)
	}
	text, _ := os.ReadFile(filepath.Join(c.bin, "calls"))
	for call := range strings.SplitSeq(string(text), "\x1f\x1e") {
		if args := strings.Split(call, "\x1f"); args[0] == "sbatch" || args[0] == "scancel" {
			calls = append(calls, args)
		}
	}
	return receipt, calls
}

// gist keeps the arguments that differ from one call to the next.
func (c *cluster) gist(calls [][]string) string {
	var lines []string
	for _, args := range calls {
		if args[0] == "sbatch" {
			args = slices.DeleteFunc(args, func(arg string) bool {
				name, _, _ := strings.Cut(arg, "=")
				return name != "--job-name" && name != "--array" && name != "--dependency"
			})
		}
		lines = append(lines, strings.Join(args, " "))
	}
	return strings.ReplaceAll(strings.Join(lines, "; "), "--job-name="+c.prefix, "")
}

func TestWhatIsSubmitted(t *testing.T) {
	for name, c := range map[string]struct {
		settings, queue string
		shards          []int
		want            string
	}{
		"one array": {"MaxArraySize = 1001", "", []int{0, 1, 2, 5},
			"0 --array=0-2,5; finish --dependency=afterany:100"},
		"past MaxArraySize": {"MaxArraySize = 4", "", []int{2, 3, 4, 13, 15},
			"0 --array=2-3; 4 --array=0; 12 --array=1,3; finish --dependency=afterany:100:101:102"},
		"past max_array_tasks": {"MaxArraySize = 9\nSchedulerParameters = defer,max_array_tasks=2", "", []int{0, 1, 2},
			"0 --array=0-1; 2 --array=0; finish --dependency=afterany:100:101"},
		"no arrays": {"MaxArraySize = 0", "8 N/A RUNNING ours-1", []int{0, 1, 2},
			"0; 2; finish --dependency=afterany:8:100:101"},
		"one cancelled": {"MaxArraySize = 4", "7 0 RUNNING ours-4\n7 2 PENDING ours-4\n8 N/A PENDING ours-finish\n9 1 PENDING bigspill-0-4", []int{4, 5, 6},
			"4 --array=1; finish --dependency=afterany:7:100; scancel --quiet --state=PENDING 8"},
		"a finish that is about to fail": {"", "8 N/A RUNNING ours-finish", []int{1},
			"0 --array=1; finish --dependency=afterany:8:100"},
		"all in the queue": {"", "7 0 RUNNING ours-0\n8 N/A PENDING ours-finish", []int{0}, ""},
		"only the finish":  {"", "", nil, "finish"},
	} {
		t.Run(name, func(t *testing.T) {
			cluster := newCluster(t, c.settings)
			receipt, calls := cluster.submit(c.queue, c.shards...)
			if got := cluster.gist(calls); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			covered := receipt.Queued
			for _, array := range receipt.Arrays {
				covered = append(covered, array.Shards...)
			}
			if slices.Sort(covered); !slices.Equal(covered, c.shards) || receipt.Finish == "" {
				t.Errorf("receipt %+v", receipt)
			}
		})
	}
}

func TestTextStaysText(t *testing.T) {
	c := newCluster(t, "MaxArraySize = 4")
	t.Chdir(c.request.Dir)
	show := []string{"/bin/sh", "-c", `printf '<%s>' "${PWD##*/}" "$@"`, "show", hostile}
	c.request.Work, c.request.Finish = show, show
	c.request.Options, c.request.FinishOptions = []string{"--partition=" + hostile}, []string{"--mem=1G"}
	_, calls := c.submit("", 6)
	for i, extra := range []string{"<6>", ""} {
		args := calls[i]
		if !slices.Contains(args, "--partition="+hostile) || !slices.Contains(args, "--requeue") || slices.Contains(args, "--mem=1G") != (i == 1) {
			t.Errorf("options %q", args)
		}
		task := exec.Command("/bin/sh", args[slices.IndexFunc(args, func(arg string) bool { return strings.HasSuffix(arg, "task.sh") }):]...)
		task.Dir, task.Env = "/", []string{"SLURM_ARRAY_TASK_ID=2"}
		if got, err := task.CombinedOutput(); err != nil || string(got) != "<"+hostile+"><"+hostile+">"+extra {
			t.Errorf("the task printed %q, %v", got, err)
		}
	}
}

func TestFailures(t *testing.T) {
	c := newCluster(t, "")
	c.write("sbatch.error", "sbatch: error: invalid partition\n")
	if _, err := Submit(t.Context(), c.store, c.request); err == nil || !strings.Contains(err.Error(), "invalid partition") {
		t.Error(err)
	}
	t.Setenv("PATH", t.TempDir())
	if _, err := Submit(t.Context(), c.store, c.request); err == nil || !strings.Contains(err.Error(), "are installed") {
		t.Error(err)
	}
}

func TestEveryCommandGoesToTheCluster(t *testing.T) {
	for _, options := range [][]string{{"--clusters=far"}, {"--cluster", "far"}, {"-Mnear", "-M", "far"}, nil} {
		c := newCluster(t, "")
		if c.request.Options = options; options == nil {
			t.Setenv("SBATCH_CLUSTERS", "far")
		}
		receipt, _ := c.submit("CLUSTER: far\n7 0 RUNNING ours-0\n8 N/A PENDING ours-finish", 0, 1)
		calls, _ := os.ReadFile(filepath.Join(c.bin, "calls"))
		for _, command := range []string{"squeue", "scontrol", "scancel"} {
			if !strings.Contains(string(calls), command+"\x1f--clusters=far\x1f") || len(receipt.Queued) != 1 {
				t.Errorf("with %q, %s went elsewhere: %q", options, command, calls)
			}
		}
	}
}

func TestOptionsThatWouldGoWrong(t *testing.T) {
	for options, want := range map[string]string{
		"--qos |": "needs a value", "| --part": "needs a value", "--qos --hold |": "needs a value", "-p | long": "needs a value",
		"--clusters=a,b |": "several", "--clusters=a | --clusters=b": "for both",
		"--qos low --hold --exclusive --wait --x11 -H | --nice --mem=1G": "",
	} {
		both, finish, _ := strings.Cut(options, "|")
		err := Request{Dir: "d", Work: []string{"w"}, Finish: []string{"f"}, Options: strings.Fields(both), FinishOptions: strings.Fields(finish)}.Check()
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v", options, err)
		}
	}
}

func TestATaskInheritsNoAllocation(t *testing.T) {
	c := newCluster(t, "")
	t.Setenv("SLURM_MEM_PER_CPU", "1")
	t.Setenv("SLURM_CPUS_PER_TASK", "2")
	t.Setenv("SLURM_CONF", "kept")
	c.write("sbatch", "#!/bin/sh\necho $SLURM_MEM_PER_CPU$SLURM_CPUS_PER_TASK$SLURM_CONF")
	if got, err := call(t.Context(), "sbatch"); got != "kept" {
		t.Errorf("got %q, %v", got, err)
	}
}
