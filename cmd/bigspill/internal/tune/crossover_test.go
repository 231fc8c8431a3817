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

func TestNoiseLeavesTheDefault(t *testing.T) {
	gains := []float64{0.01, 0.02, -0.2, -0.1, 0.3}
	if clearlyBetter(gains, 0, 2) || clearlyBetter(gains, 4, 4) || !clearlyBetter(gains, 4, 2) {
		t.Error("only avoiding the two large losses is clearly better")
	}
}
