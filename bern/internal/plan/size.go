package plan

import "math"

// LogMagnitude returns log₂|B_k| or log₂|E_k| for even k ≥ 2, and a bound on its error.
func (s Sequence) LogMagnitude(k int64) (log2, slack float64) {
	x := float64(k)
	logFactorial, _ := math.Lgamma(x + 1)
	if s == Euler {
		log2 = 1 + logFactorial/math.Ln2 - (x+1)*math.Log2(math.Pi/2) + math.Log2(roughBeta(x+1))
	} else {
		log2 = 1 + logFactorial/math.Ln2 - x*math.Log2(2*math.Pi) + math.Log2(roughZeta(x))
	}
	return log2, 0x1p-30 + 0x1p-48*logFactorial
}

// roughBeta returns β(s) to 32 bits or better, for s ≥ 3. Its series alternates, so the
// error is below the first term left out.
func roughBeta(s float64) (sum float64) {
	for n, sign := 1.0, 1.0; s*math.Log2(n) < 34; n, sign = n+2, -sign {
		sum += sign * math.Pow(n, -s)
	}
	return sum
}

// roughZeta returns ζ(k) to 32 bits or better, by Euler–Maclaurin summation.
func roughZeta(k float64) float64 {
	const n = 64
	if k > 60 {
		return 1
	}
	sum := math.Pow(n, -k) * (n/(k-1) + 0.5 + k/(12*n))
	for i := n - 1.0; i >= 1; i-- {
		sum += math.Pow(i, -k)
	}
	return sum
}

// logPrimorial is a lower bound on log₂ of the product of the primes below bound.
// It rests on θ(x) > x − 2.06·√x, which holds up to 10^19 (Rosser and
// Schoenfeld; Büthe).
func logPrimorial(bound uint64) float64 {
	x := max(float64(bound)-1, 0)
	return max(x-2.06*math.Sqrt(x), 0) / math.Ln2
}

// primeBoundFor returns a bound whose logPrimorial is at least bits.
func primeBoundFor(bits float64) uint64 {
	root := 1.03 + math.Sqrt(1.03*1.03+bits*math.Ln2)
	return uint64(root*root*(1+0x1p-48)) + 3
}

// tailCutoff returns a q for which the terms n^−k with n ≥ q add up to at most
// 2^−bits. By the integral test they are at most q^−k·(1 + q/(k−1)).
func tailCutoff(k int64, bits float64) uint64 {
	const most = 1 << 62
	log2 := bits / float64(k-1) // enough for q ≥ 2, and lowered by each round
	if k == 2 {
		log2++
	}
	for range 3 {
		log2 = (bits + math.Log2(1+math.Exp2(log2)/float64(k-1))) / float64(k)
	}
	return uint64(min(math.Exp2(log2)*(1+0x1p-40), most)) + 2
}
