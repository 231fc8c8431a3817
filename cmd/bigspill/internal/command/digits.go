package command

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/digits"
	"github.com/bigspill/bigspill/cmd/internal/count"
)

// shownDigits is how many are shown of each end, and from a place without --count.
const shownDigits = 50

// A digitsRun is one use of the digits command.
type digitsRun struct {
	*session
	cmd               *cobra.Command
	inBase, base      int
	at, count, last   count.Flag
	find              string
	frequencies, hash bool

	name string
	n    digits.Number
}

func (s *session) digitsCommand() *cobra.Command {
	r := &digitsRun{session: s, at: 1}
	r.cmd = &cobra.Command{
		Use:   "digits FILE",
		Short: "Look into a file of digits",
		Long: `Look into a file of digits. With no flag, show its ends, its length and its hash.
Places count from 1 after the point, and in an integer from its first digit.
--at and --count also narrow --frequencies and --find, and --count narrows --hash.
A place in plain text or a .ycd file appears at once. Other files are converted first.`,
		Example: `  bigspill digits pi.txt
  bigspill digits 'pi - 0.ycd' --at 1e9 --count 20
  bigspill digits pi.txt --find 999999
  bigspill digits pi.txt --hash --count 1e9`,
		Args: operands(1, 1),
		RunE: s.run(func(args []string) error { return r.look(args[0]) }),
	}
	flags := r.cmd.Flags()
	flags.Var(&r.at, "at", "print digits from this place")
	flags.Var(&r.count, "count", "print so many digits")
	flags.Var(&r.last, "last", "print so many digits from the end")
	flags.BoolVar(&r.frequencies, "frequencies", false, "count how often each digit occurs")
	flags.StringVar(&r.find, "find", "", "print the first place at which these `digits` begin")
	flags.BoolVar(&r.hash, "hash", false, "print y-cruncher's hash: the digits as one integer, modulo 2^61 - 1")
	addInputBaseFlag(r.cmd, &r.inBase)
	addBaseFlag(r.cmd, &r.base, "base", "convert to this base first, from 2 to 36")
	return r.cmd
}

func (r *digitsRun) look(path string) (err error) {
	defer try.Catch(&err)
	given := r.cmd.Flags().Changed
	try.Check(exclusive(r.cmd, "last", "at", "count", "frequencies", "find", "hash"))
	try.Check(exclusive(r.cmd, "hash", "at", "frequencies", "find"))
	try.Check(exclusive(r.cmd, "find", "frequencies"))
	if r.at == 0 {
		return usagef("--at: places count from 1")
	}
	in := try.Must(r.openInput(path, r.inBase))
	defer in.close()
	r.name, r.n = in.name, try.Must(in.digitsIn(r.base))
	r.meter.Begin("read")
	switch length := r.n.Counted().Size(); {
	case r.hash:
		return r.printf("%d\n", r.hashOf(r.chosen(length)))
	case r.frequencies:
		return r.printFrequencies(r.chosen(length))
	case given("find"):
		return r.printPlace(r.chosen(length))
	case given("last"):
		r.requirePlaces(uint64(r.last))
		return r.print(digits.Part(r.n.Counted(), length-int64(r.last), int64(r.last)))
	case given("at"), given("count"):
		return r.print(r.chosen(shownDigits))
	}
	return r.printSummary()
}

func (r *digitsRun) unit() string {
	return map[bool]string{false: "places", true: "digits"}[r.n.IsInteger()]
}

func (r *digitsRun) requirePlaces(wanted uint64) {
	if length := r.n.Counted().Size(); wanted > uint64(length) {
		try.Check(usagef("%s has only %s %s; ask for fewer or earlier ones", r.name, humanize.Comma(length), r.unit()))
	}
}

// chosen returns the digits of --at and --count. Without --count they are up to so many.
func (r *digitsRun) chosen(most int64) *io.SectionReader {
	r.requirePlaces(uint64(max(r.at, r.count)))
	if r.cmd.Flags().Changed("count") {
		r.requirePlaces(uint64(r.at - 1 + r.count))
		most = int64(r.count)
	}
	return digits.Part(r.n.Counted(), int64(r.at-1), most)
}

func (r *digitsRun) print(text io.Reader) error {
	return try.Must(r.createOutput("-", 0)).writeLine(copyOf(text))
}

// hashOf returns the hash of the number up to the end of some leading places.
func (r *digitsRun) hashOf(places io.Reader) uint64 {
	if !r.n.IsInteger() {
		places = io.MultiReader(digits.Part(r.n.Whole, 0, r.n.Whole.Size()), places)
	}
	return try.Must(digits.Hash(r.eng.Context(), places, r.n.Base))
}

func (r *digitsRun) printFrequencies(text io.Reader) error {
	var lines strings.Builder
	for digit, times := range try.Must(digits.Frequencies(r.eng.Context(), text, r.n.Base)) {
		fmt.Fprintf(&lines, "%s\t%d\n", strconv.FormatInt(int64(digit), r.n.Base), times)
	}
	return r.printf("%s", &lines)
}

func (r *digitsRun) printPlace(text io.Reader) error {
	pattern := []byte(strings.ToLower(r.find))
	if len(pattern) == 0 || !digits.AreDigits(pattern, r.n.Base) {
		return usagef("--find: %q is no run of digits in base %d", r.find, r.n.Base)
	}
	offset := try.Must(digits.Find(r.eng.Context(), text, pattern))
	if offset < 0 {
		return fmt.Errorf("%s does not occur among those %s of %s", pattern, r.unit(), r.name)
	}
	return r.printf("%d\n", int64(r.at)+offset)
}

func (r *digitsRun) printSummary() error {
	all, start := r.n.Counted(), r.n
	start.Places = digits.Part(r.n.Places, 0, shownDigits)
	start.Whole = digits.Part(r.n.Whole, 0, shownDigits)
	if start.Whole.Size() < r.n.Whole.Size() {
		start.Places = digits.Part(r.n.Places, 0, 0)
	}
	return r.printf("%s\n", table([][]string{
		{"base", strconv.Itoa(r.n.Base)},
		{r.unit(), humanize.Comma(all.Size())},
		{"first", string(try.Must(io.ReadAll(start.Text())))},
		{"last", string(try.Must(io.ReadAll(digits.Part(all, max(all.Size()-shownDigits, 0), shownDigits))))},
		{"hash", strconv.FormatUint(r.hashOf(all), 10)},
	}))
}
