package nat

import "github.com/bigspill/bigspill/storage"

// The terms of a continued fraction are the quotients of Euclid's algorithm, so they ride
// along with the half-GCD. That may take a quotient in several steps: a term is a run of
// steps on the same number of the pair.

// A follower is told each step of Euclid's algorithm: number i of the pair has lost q
// times the other.
type follower interface {
	subtract(i int, q uint64)
	subtractLong(i int, q Nat)
}

// LongStep marks a step in a log whose quotient does not fit. A step is the word 2q + i, or
// else the word LongStep + 2n + i and then the n limbs of q.
const LongStep = 1 << 63

// A stepLog writes steps to storage.
type stepLog struct {
	s       *Scope
	words   *storage.Builder
	pending []uint64
}

func (l *stepLog) subtract(i int, q uint64) {
	if q >= LongStep/2 {
		l.subtractLong(i, Word(q))
	} else if l.pending = append(l.pending, 2*q+uint64(i)); len(l.pending) >= logBuffer {
		l.flush()
	}
}

const logBuffer = 1 << 12 // words

func (l *stepLog) subtractLong(i int, q Nat) {
	if q.IsZero() {
		return
	}
	l.pending = append(l.pending, LongStep+2*uint64(q.Len())+uint64(i))
	for lo := int64(0); lo < q.Len(); lo += logBuffer {
		l.pending = append(l.pending, load(q.span.Slice(lo, min(lo+logBuffer, q.Len())), nil)...)
		l.flush()
	}
}

func (l *stepLog) flush() {
	Check(l.words.Append(l.s.Context(), l.pending))
	l.pending = l.pending[:0]
}

// EuclidSteps takes at least one step on two positive numbers, and about as many as their
// leading limbs decide. It returns a log of the steps (see [LongStep]) and the new pair.
func (s *Scope) EuclidSteps(a, b Nat, leading int64) (steps, newA, newB Nat) {
	s = s.Open()
	defer s.Close()
	s.TakeTurn(min(a.Len(), b.Len()))
	log := &stepLog{s: s, words: s.m.store.NewBuilder()}
	s.Own(log.words)
	p := pair{s.Share(a), s.Share(b), log}
	if p.len() <= 2*leading {
		s.shorten(&p, false)
	} else if m := s.reduceByTop(&p, p.len()-leading); m.isIdentity() {
		s.reduceByDivision(&p, Nat{})
	}
	log.flush()
	return s.Keep(s.Clone(View(log.words.Span()))), s.Keep(p.a), s.Keep(p.b)
}

// NearestFraction returns the fraction nearest to a/b whose denominator is at most a bound,
// for b > bound ≥ 1 and a/b in lowest terms. Of two it takes that with the smaller terms.
//
// While (a, b) = M·(α, β), the columns of M are neighbouring fractions on either side of a/b, at
// the distances β/(b·m10) and α/(b·m11). Once the next step would take a denominator past the
// bound, no fraction between them is allowed.
func (s *Scope) NearestFraction(a, b, bound Nat) (num, den Nat) {
	s = s.Open()
	defer s.Close()
	s.TakeTurn(min(a.Len(), b.Len(), bound.Len()))
	m, p := identity(), pair{a: s.Share(a), b: s.Share(b)}
	for last := false; !last; {
		s.Poll()
		// By the lemma of halfgcd.go, the top 2·room limbs give entries of under room limbs.
		if room := bound.Len() - 1 - max(m.m10.Len(), m.m11.Len()); room >= 2 {
			s.absorb(&m, s.reduceByTop(&p, max(p.len()-2*room, 0)))
		}
		step := identity()
		larger, smaller, quotient, grows, other := &p.a, p.b, &step.m01, m.m11, m.m10
		if s.Cmp(p.a, p.b) < 0 {
			larger, smaller, quotient, grows, other = &p.b, p.a, &step.m10, m.m10, m.m11
		}
		*quotient = s.Quo(*larger, smaller)
		if !other.IsZero() {
			spare := s.Sub(bound, grows)
			if most := s.Quo(spare, other); s.Cmp(most, *quotient) < 0 {
				*quotient, last = most, true
			} else {
				s.Drop(most)
			}
			s.Drop(spare)
		}
		taken := s.Mul(*quotient, smaller)
		s.Set(larger, s.Sub(*larger, taken))
		s.Drop(taken)
		s.absorb(&m, step)
	}
	if order := s.Cmp(s.Mul(p.b, m.m11), s.Mul(p.a, m.m10)); order < 0 || order == 0 && s.Cmp(m.m10, m.m11) < 0 {
		return s.Keep(m.m00), s.Keep(m.m10)
	}
	return s.Keep(m.m01), s.Keep(m.m11)
}
