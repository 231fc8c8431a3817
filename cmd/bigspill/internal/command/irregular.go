package command

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum/primes"
	"github.com/bigspill/bigspill/bern"
)

// An irregularRun is one use of the irregular command.
type irregularRun struct {
	*longWork
	path string
}

func (s *session) irregularCommand() *cobra.Command {
	r := new(irregularRun)
	cmd := &cobra.Command{
		Use:   "irregular P|A..B",
		Short: "List the irregular pairs of a prime, or of the primes in a range",
		Long: `Print a line "p<TAB>k" for each prime p and even k up to p - 3 for which p divides
the numerator of B_k, in order. Each prime and each pair is checked by independent means.`,
		Example: `  bigspill irregular 37
  bigspill irregular 2..1e5 -o pairs.tsv
  bigspill irregular 1e6..2e6 --job pairs.job -o pairs.tsv
  bigspill irregular 200000033 --ramsize 256MiB`,
		Args:              operands(1, 1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              s.run(func(args []string) error { return r.search(args[0]) }),
	}
	r.longWork = s.longWork(cmd).withDryRun()
	addOutputFlag(cmd, &r.path)
	return cmd
}

// parsePrimes reads one prime, or a range of counts.
func parsePrimes(text string) (first, last uint64, err error) {
	a, b, isRange := strings.Cut(text, "..")
	if !isRange {
		if first, err = parseCount("P", text); err == nil && !primes.IsPrime(first) {
			err = usagef("P: %d is not prime; give a prime, or a range A..B", first)
		}
		return first, first, err
	}
	if first, err = parseCount("A", a); err != nil {
		return 0, 0, err
	}
	if last, err = parseCount("B", b); err == nil && last < first {
		err = usagef("the range %d..%d is empty; put the lesser bound first", first, last)
	}
	return first, last, err
}

func (r *irregularRun) search(arg string) error {
	first, last, err := parsePrimes(arg)
	if err != nil {
		return err
	}
	need, err := bern.EstimateIrregular(r.eng, first, last)
	if err != nil {
		return err
	} else if r.dryRun {
		return r.printEstimate(need)
	}
	out, err := r.createTextOutput(r.path, pairsResult)
	if err != nil {
		return err
	}
	defer out.discard()
	if err := r.eng.RequireRoom("the search", need); err != nil {
		return err
	}
	dir, err := r.chooseJob(fmt.Sprint("irregular-", first, "-", last), need)
	if err != nil {
		return err
	} else if dir == "" {
		return out.writePairs(func(visit func(bern.Pair) error) error { return bern.Irregular(r.eng, first, last, visit) })
	}
	job, err := bern.CreateIrregularJob(r.eng, dir, first, last, 0, r.warnings())
	if err != nil {
		return err
	}
	run := r.newJobRun(dir, nil)
	if err = run.end(out.writePairs(job.Pairs)); err == nil && !r.given("job") {
		run.remove(job.Remove)
	}
	return errors.Join(err, job.Close())
}

const pairsResult = "a list of pairs"

// writePairs finishes the output with the pairs that search visits. A terminal or a
// pipe gets each as it is found.
func (o *output) writePairs(search func(visit func(bern.Pair) error) error) error {
	return o.write(func(w io.Writer) error {
		return search(func(pair bern.Pair) error {
			_, err := fmt.Fprintf(w, "%d\t%d\n", pair.P, pair.K)
			if buffer, ok := w.(interface{ Flush() error }); ok && err == nil && o.file == nil {
				err = buffer.Flush()
			}
			return err
		})
	})
}
