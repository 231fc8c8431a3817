package command

import (
	"fmt"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc"
)

// load reads text as fractions, because the calculator's decimals are exact.
func (r *calcRun) load(path string) (re, im apnum.Number, err error) {
	in, err := r.openInput(path, 0)
	if err != nil {
		return nil, nil, err
	}
	defer in.close()
	defer r.meter.Begin("compute")
	if in.binary {
		x, err := in.number()
		return x, nil, err
	}
	r.meter.Begin("read")
	re, im = r.eng.ReadRatParts(in.contents, in.base)
	if err := re.Err(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", in.name, err)
	}
	return re, im, nil
}

// save takes the base from the file's name alone, so that load reads the same number.
func (r *calcRun) save(path string, compute func(base int, write showFunc) error) error {
	out, err := r.createRealOutput(path, 0, 0)
	if err != nil {
		return err
	}
	defer out.discard()
	defer r.meter.Begin("compute")
	return compute(out.base, func(result calc.Result) error {
		if !out.binary {
			r.meter.Begin("write")
			return out.writeLine(result.Write)
		}
		number, err := result.Number()
		if err != nil {
			return err
		}
		defer number.Release()
		return out.writeNumber(number)
	})
}
