package command

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/forecast"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/syntax"
)

// readScript returns all of standard input, which a job or an estimate needs at the start.
func (r *calcRun) readScript() (string, error) {
	const mostBytes = 2 << 20
	var script strings.Builder
	if _, err := io.Copy(&script, io.LimitReader(r.stdin, mostBytes+1)); err != nil {
		return "", err
	}
	if script.Len() > mostBytes {
		return "", usagef("--job and --dry-run take a script of at most %s; put long numbers in files, and load them", size(mostBytes))
	}
	return script.String(), nil
}

// runScript runs a script that is known in full, and so can be estimated and resumed.
func (r *calcRun) runScript(script string, source sourceFunc, out *output) error {
	f := forecast.New(r.eng, int64(max(r.digits, 1)), out.base)
	f.Binary = out.binary
	for lines := syntax.NewLines(strings.NewReader(script)); lines.Scan(); {
		if err := f.Add(lines.Text()); err != nil && r.dryRun {
			return usageError{fmt.Errorf("line %d, %w", lines.Number(), err)}
		} else if err != nil {
			break // the run stops there too, and says why
		}
	}
	if r.dryRun {
		rows := [][]string{{"digits", "about " + humanize.Commaf(math.Round(f.Digits))}}
		if omitted := f.Omitted(); len(omitted) > 0 {
			rows = append(rows, []string{"left out", strings.Join(omitted, ", ") + ", and what depends on that"})
		}
		return r.printEstimate(f.Need, rows...)
	}
	// What no disk could hold is left for the calculator to refuse, at its column.
	if bits := f.Digits * math.Log2(float64(out.base)); bits > 1<<60 {
		f.Need = apnum.Estimate{}
	} else if err := out.requireRoom(bits * 0.99); err != nil {
		return err
	}
	return r.perform(task{r.jobName(script, out.base), f.Need, len(f.Omitted()) > 0, func(eng *apnum.Engine, w io.Writer) error {
		return r.runOn(eng, source, out, w)
	}}, out.writeAtOnce)
}

func (r *calcRun) jobName(script string, base int) string {
	const longest = 200
	name := fmt.Sprintf("%q", script)
	if len(script) > longest {
		name = fmt.Sprintf("%.40q… (hash %x)", script, xxh3.HashString128(script).Bytes())
	}
	if r.given("places") {
		name += fmt.Sprintf(" to %d places", r.places)
	} else if r.digits != defaultDigits {
		name += fmt.Sprintf(" to %d digits", r.digits)
	}
	if base != 10 {
		name += fmt.Sprint(" in base ", base)
	}
	return name
}

// writeAtOnce is write, except that standard output has no buffer. So each result
// appears there as soon as it is known.
func (o *output) writeAtOnce(produce func(io.Writer) error) error {
	if o.file == nil && !o.lz4 && !o.ycd {
		return produce(o.s.standardOutput())
	}
	return o.write(produce)
}
