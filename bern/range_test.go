package bern

import (
	"errors"
	"math"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"pgregory.net/rapid"
)

func expectRange(t rapid.TB, eng *apnum.Engine, first, last int64, opts ...Option) {
	next := first
	err := Range(eng, first, last, func(k int64, b apnum.Rat) error {
		expectOracle(t, next, b, nil)
		if next++; k != next-1 {
			t.Fatalf("visited %d, want %d", k, next-1)
		}
		return nil
	}, opts...)
	if err != nil || next != last+1 {
		t.Fatalf("stopped before %d with error %v", next, err)
	}
}

func TestRangeAgainstRecurrence(t *testing.T) {
	expectRange(t, openEngine(t, roomy(t)), 0, oracleLimit)
}

func TestShortRangesUnderAnySettings(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		eng := openEngine(t, drawConfig(t, scratch))
		first := rapid.Int64Range(0, oracleLimit).Draw(t, "first")
		last := min(first+rapid.Int64Range(0, 24).Draw(t, "length"), oracleLimit)
		expectRange(t, eng, first, last, routes[rapid.SampledFrom([]string{"auto", "zeta"}).Draw(t, "route")]...)
	})
}

func TestRangeReachesReferenceValue(t *testing.T) {
	row := referenceRows(t, "bernoulli.tsv")[1]
	var last apnum.Rat
	err := Range(openEngine(t, roomy(t)), row.k()-12, row.k(), func(_ int64, b apnum.Rat) error {
		last = b
		return nil
	})
	row.expect(t, last, err)
}

func TestRangeEnds(t *testing.T) {
	eng, stop, visits := openEngine(t, roomy(t)), errors.New("enough"), 0
	visit := func(k int64, _ apnum.Rat) error {
		if visits++; k == 100 {
			return stop
		}
		return nil
	}
	if err := Range(eng, 90, math.MaxInt64, visit); !errors.Is(err, stop) || visits != 11 {
		t.Errorf("error %v after %d visits", err, visits)
	}
	if err := Range(eng, math.MaxInt64, math.MaxInt64, visit); err != nil || visits != 12 {
		t.Errorf("error %v after %d visits", err, visits)
	}
	for _, ends := range [][2]int64{{-1, 5}, {6, 5}} {
		if err := Range(eng, ends[0], ends[1], visit); !errors.Is(err, apnum.ErrDomain) {
			t.Errorf("%v: error %v", ends, err)
		}
	}
}
