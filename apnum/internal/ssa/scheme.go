package ssa

// A Modulus says which of β^N ± 1 a product is reduced by.
type Modulus int

// The two kinds of modulus.
const (
	Mersenne Modulus = iota // β^N - 1
	Fermat                  // β^N + 1
)

const (
	// The package's overflow bound needs 2^maxLog·maxTurns ≤ 2^31.
	maxLog   = 26
	maxTurns = 32

	// A shorter transform would not have two rows and two columns.
	minLog = 2
)

// A scheme is one way to multiply modulo β^N ± 1.
type scheme struct {
	modulus Modulus
	log     uint // of K, the number of pieces
	piece   int  // M, the words in a piece
	ring    int  // m, for residues modulo β^m + 1
}

// newScheme cuts words, a multiple of 2^log, into that many pieces.
func (m *Multiplier) newScheme(modulus Modulus, words int64, log uint) scheme {
	s := scheme{modulus: modulus, log: log, piece: int(words >> log)}

	// The order of the roots must divide 128m, or with √2 and an even m, 256m.
	order, granule := s.count()<<modulus, 1
	if order > 128 {
		granule = max(2, order/256)
	}
	s.ring = roundUp(2*s.piece+1, granule)

	// Rounding up for the pointwise transform may reach an interval with a longer one.
	for s.ring%(1<<m.pointwiseLog(s.ring)) != 0 {
		s.ring = roundUp(s.ring, 1<<m.pointwiseLog(s.ring))
	}
	return s
}

// pointwiseScheme returns the scheme for products modulo β^ring + 1, if they are
// to be transformed.
func (m *Multiplier) pointwiseScheme(ring int) (scheme, bool) {
	log := m.pointwiseLog(ring)
	if log == 0 {
		return scheme{}, false
	}
	return m.newScheme(Fermat, int64(ring), log), true
}

func (s *scheme) count() int    { return 1 << s.log }
func (s *scheme) size() int     { return s.ring + 1 }
func (s *scheme) halfTurn() int { return 128 * s.ring }

// angle returns the angle of β^N, where the transform starts.
func (s *scheme) angle() int { return int(s.modulus) * s.halfTurn() }

// packed returns count residues that follow each other in words.
func (s *scheme) packed(words []uint64, count int) vector {
	return vector{words[:count*s.size()], count, s.size(), s.size()}
}

// roundUp rounds n up to a multiple of a power of two.
func roundUp[T int | int64](n, multiple T) T { return (n + multiple - 1) &^ (multiple - 1) }
