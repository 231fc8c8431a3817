package modp

// Tiles modulo p². Let m = k − 1. For k > 2, and y over the pairs,
//
//	B_k ≡ k/(1 − 2^k) · Σ (−1)^y·(y − p/2)^m  (mod p²).
//
// The term at 2d·y mod p is ±(2d·y − (n + 1/2)·p)^m, where n = ⌊2d·y/p⌋ gives the
// sign. So a tile adds up to 2^m·(y^m·F − m·p·y^(m−1)·U), with the two tables
//
//	F = Σ ±d^m mod p²,  U = Σ ±d^(m−1)·(2n + 1)/4 mod p.
//
// Along a row, y_j = (y_0 + p·Σ_{i≤j} digit_i·32^(i−1))/32^j, so y_j^m drifts from
// a geometric progression by a multiple of p. Let R_j = Σ_{i≤j} F_i/32^(i·m).
// Summing the drift by parts, a row of J tiles is, apart from the 2^m,
//
//	Y^(m−1)·((1 − m)·Y·R_J + m·32^J·(y_J·R_J − p·D)),
//	32^J·D = Σ (digit_j·32^(j−1)·R_(j−1) + U_j/32^(j·(m−1))) mod p,
//
// for any Y ≡ y_0 modulo p. The tiler supplies such a Y, with its Y^(m−1).

// MaxSquared bounds the primes whose squares can be moduli.
const MaxSquared = 1 << 29

// ResidueSquared returns B_k mod p², for k > 2 and p below MaxSquared.
func (s *Solver) ResidueSquared(k, p uint64) (uint64, error) {
	if p <= multipliers[dimensions-1] || IsSlow(k, p) {
		return s.plainSquare(k, p)
	}
	if s.squares == nil {
		s.squares = new(squareWalk)
	}
	w := s.squares
	w.begin(s, k, p)
	power := w.mul(w.up[0].chi, w.up[0].y) // 2^m
	divisor := w.scalar(w.sub(1, w.times(2, power)))
	return s.finish(w.times(w.sumOverGroup(), w.mul(w.mul(w.scalar(k), power), w.invert(divisor))))
}

// A squareWeight is 32^(−j·m) = low + p·high, for the j-th digit of a row. drift
// is low·32^i mod p, if that digit is the i-th of its word.
type squareWeight struct{ low, high, drift uint32 }

// squareSums holds R = low + p·high and D for each lane, none of them reduced.
type squareSums struct{ low, high, drift [tileLanes]uint64 }

// A squareWalk is the rowAdder modulo p². It deals rows out to the lanes of a kernel.
type squareWalk struct {
	tiler
	squareTables
	lifted group // modulo p², with the exponent m − 1
	m      scalar

	// A block of words adds at most limit, a multiple of p² below 2^62, to each sum.
	block, limit uint64
	weights      [longestRow]squareWeight
	weighed      uint64 // how many of them are known
	ratio        scalar // 32^−m
	hidden       [wordDigits]squareWeight

	digits, words, spare uint64
	shrink               scalar // 32^−J modulo p
	atStart, atEnd       uint64 // the totals of Y^m·R and of Y^(m−1)·(y_J·R − p·D)
	filled               int
	start                [tileLanes]point
	y, cell              [tileLanes]uint64
	sums                 squareSums
}

func (w *squareWalk) begin(s *Solver, k, p uint64) {
	w.prime, w.kernel, w.shape = &s.enter(k, p).field, s.kernels.squares, shape{}
	w.lifted = group{field: newField(p * p), exponent: k - 2}
	w.tiler = s.newTiler(&w.lifted, w)
	w.m = w.scalar(k - 1)
	w.limit = 1 << 62 / w.p * w.p
	w.block = w.limit / (2 * wordDigits * w.p)
	w.weighed, w.ratio = 0, w.pow(w.mul(w.down[0].chi, w.down[0].y), digitBits)
}

// weigh works out the weights of so many digits, a whole number of words.
func (w *squareWalk) weigh(digits uint64) {
	if w.weighed >= digits {
		return
	}
	weight := w.plain(w.pow(w.ratio, w.weighed))
	for ; w.weighed < digits; w.weighed += wordDigits {
		for i := range uint64(wordDigits) {
			weight = w.times(weight, w.ratio)
			low, high := w.prime.split(weight)
			w.weights[w.weighed+i] = squareWeight{low, high, uint32(w.prime.times(uint64(low)<<(digitBits*(i+1)), w.prime.one))}
		}
	}
}

// padding returns the weights of the digits that only fill up a row's last word.
func (w *squareWalk) padding() []squareWeight { return w.weights[w.digits : w.words*wordDigits] }

func (w *squareWalk) beginRows(s shape, digits, spare uint64) {
	if w.shape != s {
		w.build(w.group, s, &w.up)
	}
	w.digits, w.words, w.spare = digits, (digits+wordDigits-1)/wordDigits, spare
	w.weigh(w.words * wordDigits)
	copy(w.hidden[:], w.padding())
	clear(w.padding())
	w.shrink = w.prime.pow(w.prime.scalar((w.prime.p+1)/2), w.words*wordDigits*digitBits)
	w.atStart, w.atEnd = 0, 0
}

func (w *squareWalk) addRow(start point) {
	lane, y := w.filled, w.prime.plain(start.y)
	cell := y * w.cells << digitBits / w.prime.p
	w.y[lane], w.cell[lane], w.start[lane] = y, cell, start
	thin := w.entryAt(w.spare, cell>>(digitBits-w.spare))
	w.sums.low[lane], w.sums.high[lane], w.sums.drift[lane] = uint64(thin.low), uint64(thin.high), uint64(thin.drift)
	if w.filled++; w.filled == tileLanes {
		w.flush()
	}
}

func (w *squareWalk) endRows() uint64 {
	w.flush()
	copy(w.padding(), w.hidden[:])
	grow := w.pow(w.up[0].y, w.words*wordDigits*digitBits)
	return w.add(w.atStart, w.times(w.sub(w.times(w.atEnd, grow), w.atStart), w.m))
}

// flush walks the rows that are dealt.
func (w *squareWalk) flush() {
	if w.filled > 0 && w.words > 0 {
		clear(w.cell[w.filled:]) // idle lanes must still index within the table
		w.kernel.walk(w)
	}
	p := w.prime
	for lane, start := range w.start[:w.filled] {
		sum := w.times(w.sums.low[lane]+p.p*p.times(w.sums.high[lane], p.one), start.chi)
		drift := w.times(p.p*p.times(w.sums.drift[lane], p.one), start.chi)
		last := w.scalar(p.times(w.y[lane], w.shrink))
		w.atStart = w.add(w.atStart, w.times(sum, start.y))
		w.atEnd = w.add(w.atEnd, w.sub(w.times(sum, last), drift))
	}
	w.filled = 0
}

// walkSquares is the walk in plain Go.
//
// One product with R serves two digits. The first should meet R before its own
// tile is added, and the entry's extra takes that share out again.
func walkSquares(w *squareWalk) {
	const wordBits, pairBits = wordDigits * digitBits, 2 * digitBits
	p := w.prime
	var cells [wordDigits]uint16
	for lane := range w.filled {
		y, cell := w.y[lane], w.cell[lane]
		low, high, drift := w.sums.low[lane], w.sums.high[lane], w.sums.drift[lane]
		for weights := w.weights[:w.words*wordDigits]; len(weights) > 0; weights = weights[wordDigits:] {
			word, top := -y*p.inverse, uint64(0)
			y, cell = p.nextCells(cells[:], y, cell, w.cells)
			for i := 0; i < wordDigits; i += 2 {
				a, b, u, v := &w.table[cells[i]], &w.table[cells[i+1]], &weights[i], &weights[i+1]
				low += product(a.low, u.low)
				top, drift = MulAdd(top, drift, word&((1<<pairBits-1)<<(digitBits*i)), low)
				top, drift = MulAdd(top, drift, 1, product(a.extra, u.drift)+product(b.drift, v.drift))
				low += product(b.low, v.low)
				high += product(a.low, u.high) + product(a.high, u.low) + product(b.low, v.high) + product(b.high, v.low)
			}
			top, drift = MulAdd(top, drift, -drift*p.inverse&(1<<wordBits-1), p.p)
			drift = top<<(64-wordBits) | drift>>wordBits
			low, high = min(low, low-w.limit), min(high, high-w.limit)
		}
		w.sums.low[lane], w.sums.high[lane], w.sums.drift[lane] = low, high, drift
	}
}

func product(x, y uint32) uint64 { return uint64(x) * uint64(y) }
