package command

import (
	"cmp"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/apnum"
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

func (s *session) info(path string, base int) error {
	in, err := s.openInput(path, base)
	if err != nil {
		return err
	}
	defer in.close()
	info, err := in.inspect()
	if err != nil {
		return err
	}
	rows := [][]string{{"format", in.describe()}}
	if in.direct {
		rows[0][1] += fmt.Sprintf(", version %d, %s bytes", info.Version, humanize.Comma(info.Bytes))
	}
	rows = append(rows, []string{"type", info.Type})
	for i, part := range info.Parts {
		rows = append(rows, []string{partNames[info.Type][i], describePart(part)})
	}
	return s.printf("%s\n", table(rows))
}

func describePart(p apnum.PartInfo) string {
	text := "zero"
	if p.Bits > 0 {
		sign := map[bool]string{false: "positive", true: "negative"}[p.Negative]
		// The bit count leaves one digit open for a third of all lengths.
		least, most := int64(float64(p.Bits-1)*math.Log10(2))+1, int64(float64(p.Bits)*math.Log10(2))+1
		digits := humanize.Comma(least)
		if most > least {
			digits += " or " + humanize.Comma(most)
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

// inspect checks the whole input and describes its number. A number file is
// not loaded for that.
func (in *input) inspect() (apnum.FileInfo, error) {
	if in.direct {
		in.s.meter.Begin("read")
		return in.s.eng.Inspect(in.name)
	}
	x, err := in.number()
	if err != nil {
		return apnum.FileInfo{}, err
	}
	switch x := x.(type) {
	case apnum.Int:
		return describeIntegers("integer", x)
	case apnum.Rat:
		return describeIntegers("rational", x.Num(), x.Denom())
	case apnum.Float:
		return describeFloats("float", x)
	}
	return apnum.FileInfo{Type: "complex"}, nil
}

func describeFloats(kind string, parts ...apnum.Float) (apnum.FileInfo, error) {
	info := apnum.FileInfo{Type: kind}
	for _, x := range parts {
		mantissa, exponent := x.MantExp()
		part, err := partOf(mantissa)
		if err != nil {
			return info, err
		}
		part.Exponent = exponent
		if precision, _ := x.Precision(); precision != apnum.Exact { // x has no error, as its mantissa has none
			part.Precision = int64(precision)
		}
		info.Parts = append(info.Parts, part)
	}
	return info, nil
}

func describeIntegers(kind string, parts ...apnum.Int) (apnum.FileInfo, error) {
	info := apnum.FileInfo{Type: kind}
	for _, x := range parts {
		part, err := partOf(x)
		if err != nil {
			return info, err
		}
		info.Parts = append(info.Parts, part)
	}
	return info, nil
}

func partOf(x apnum.Int) (apnum.PartInfo, error) {
	sign, signErr := x.Sign()
	bits, bitsErr := x.BitLen()
	return apnum.PartInfo{Negative: sign < 0, Bits: bits}, cmp.Or(signErr, bitsErr)
}
