package product

// Where the default method changes, as measured.
const (
	// sieveFrom is the number of factors from which a factorisation beats
	// multiplying them as they come.
	sieveFrom = 2500
	// sieveRatio is how many numbers can be sieved for what one factor of a tree costs.
	sieveRatio = 48
	// chainFrom is the number of word-sized factors from which a chain repays its construction.
	chainFrom = 1 << 17
	// shortBinomial is the length in bits of n^k up to which the quadratic method wins.
	shortBinomial = 6000
)

// sieveNanoseconds is about what one thread takes to sieve a number and sort its primes.
const sieveNanoseconds = 0.6
