package tune

import "testing"

func TestBestStart(t *testing.T) {
	for want, gains := range [][]float64{
		{1, 1, 1},
		{-1, 3, -1, 2},
		{1, -3, 2, 2}, // a lucky length is no crossover
		{-1, -1, -1},
	} {
		if got := bestStart(gains); got != want {
			t.Errorf("bestStart(%v) = %d, want %d", gains, got, want)
		}
	}
}
