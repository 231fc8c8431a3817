package command

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

func (s *session) infoCommand() *cobra.Command {
	var base int
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Describe the number in a file",
		Example: `  bigspill info b.spill
  bigspill bern 1000 | bigspill info -`,
		Args: operands(1, 1),
		RunE: s.run(func(args []string) error { return s.info(args[0], base) }),
	}
	addInputBaseFlag(cmd, &base)
	return cmd
}

// partNames names the integers that each type of number is made of.
var partNames = map[string][]string{
	"integer":  {"value"},
	"rational": {"numerator", "denominator"},
	"float":    {"mantissa"},
	"complex":  {"real", "imaginary"},
}

// cheapBits is the length up to which a number is worth loading to count its digits.
const cheapBits = 1 << 28

// A part is one of the integers of a number, with bounds on its decimal digits.
type part struct {
	apnum.PartInfo
	least, most int64
}

func (s *session) info(path string, base int) (err error) {
	defer try.Catch(&err)
	in := try.Must(s.openInput(path, base))
	defer in.close()

	var kind string
	var parts []part
	format := in.describe()
	if in.direct {
		s.meter.Begin("read")
		info := try.Must(s.eng.Inspect(in.name))
		format += fmt.Sprintf(", version %d, %s bytes", info.Version, humanize.Comma(info.Bytes))
		kind = info.Type
		for _, p := range info.Parts {
			parts = append(parts, partInFile(s.eng, p))
		}
	}
	isOpen := func(p part) bool { return p.least < p.most }
	isLong := func(p part) bool { return p.Bits > cheapBits }
	if !in.direct || slices.ContainsFunc(parts, isOpen) && !slices.ContainsFunc(parts, isLong) {
		kind, parts = partsOf(try.Must(in.number()))
	}

	rows := [][]string{{"format", format}, {"type", kind}}
	for i, p := range parts {
		rows = append(rows, []string{partNames[kind][i], p.describe()})
	}
	return s.printf("%s\n", table(rows))
}

func (p part) describe() string {
	text := "zero"
	if p.Bits > 0 {
		sign := map[bool]string{false: "positive", true: "negative"}[p.Negative]
		digits := humanize.Comma(p.least)
		if p.most > p.least {
			digits += " or " + humanize.Comma(p.most)
		}
		text = fmt.Sprintf("%s, %s bits, %s digits", sign, humanize.Comma(p.Bits), digits)
	}
	if p.Exponent != 0 {
		text += fmt.Sprintf(", binary exponent %d", p.Exponent)
	}
	if p.Precision > 0 {
		text += fmt.Sprintf(", precision %s bits", humanize.Comma(p.Precision))
	}
	return text
}

// partInFile counts digits from the leading bits. That leaves the count open
// only for a number that agrees with a power of ten in some 18 digits.
func partInFile(eng *apnum.Engine, p apnum.PartInfo) part {
	leading := eng.Uint(p.Leading)
	if p.Bits <= 64 {
		digits := try.Must(leading.DigitCount(10))
		return part{p, digits, digits}
	}
	// A step of one unit is far more than rounding to 30 digits can undo.
	digitsAt := func(step int64) int64 {
		significand, exponent := leading.Add(eng.Int(step)).Float().Ldexp(p.Bits-64).Significand(30, 10)
		try.Check(significand.Err())
		return exponent + 1
	}
	return part{p, digitsAt(-1), digitsAt(1)}
}

// partsOf names the type of x, as a key of partNames, and measures its integers.
func partsOf(x apnum.Number) (kind string, parts []part) {
	switch x := x.(type) {
	case apnum.Int:
		return "integer", []part{integerPart(x)}
	case apnum.Rat:
		return "rational", []part{integerPart(x.Num()), integerPart(x.Denom())}
	case apnum.Float:
		return "float", []part{floatPart(x)}
	case apnum.Complex:
		return "complex", []part{floatPart(x.Real()), floatPart(x.Imag())}
	}
	try.Check(fmt.Errorf("a number of the unknown type %T", x))
	return "", nil
}

func integerPart(x apnum.Int) part {
	digits := try.Must(x.DigitCount(10))
	return part{apnum.PartInfo{Negative: try.Must(x.Sign()) < 0, Bits: try.Must(x.BitLen())}, digits, digits}
}

func floatPart(x apnum.Float) part {
	mantissa, exponent := x.MantExp()
	p := integerPart(mantissa)
	p.Exponent = exponent
	if precision := try.Must(x.Precision()); precision != apnum.Exact {
		p.Precision = int64(precision)
	}
	return p
}
