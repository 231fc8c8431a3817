package step

import (
	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// Set releases *x and replaces it with a result that was computed from it.
func Set(x *apnum.Int, result apnum.Int) {
	try.Check(result.Err())
	x.Release()
	*x = result
}

// Release frees each value.
func Release(values ...apnum.Int) {
	for _, x := range values {
		x.Release()
	}
}

// FillsMemory reports whether so many words would take a real share of the memory
// for numbers.
func (s Step) FillsMemory(words int64) bool { return words > s.Config().Memorythreshold/8 }
