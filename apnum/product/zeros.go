package product

// Zeros and poles are found before any multiplying, in a range of any length.
// Between two places where its difference changes sign a chain is monotone, so
// bisection finds where the chain itself changes sign. The last difference is
// constant, and the search works back from there.

import "github.com/bigspill/bigspill/apnum"

// A signSearch examines chains at the steps from 0 to last. After an error every
// sign reads as 0, which ends its loops.
type signSearch struct {
	eng  *apnum.Engine
	last apnum.Int
	err  error
}

// firstZero returns the first step, up to last, at which d is zero.
func firstZero(eng *apnum.Engine, d differences, last apnum.Int) (step apnum.Int, found bool, err error) {
	s := &signSearch{eng: eng, last: last}
	for _, t := range append([]apnum.Int{eng.Int(0)}, s.changes(d)...) {
		if s.signAt(d, t) == 0 {
			return t, s.err == nil, s.err
		}
	}
	return last, false, s.err
}

func (s *signSearch) sign(x apnum.Int) (sign int) {
	if s.err == nil {
		sign, s.err = x.Sign()
	}
	return sign
}

func (s *signSearch) signAt(d differences, t apnum.Int) int { return s.sign(d.at(s.eng, t)) }

// changes lists, in order, the steps at which d's sign is not that of the step before.
func (s *signSearch) changes(d differences) (steps []apnum.Int) {
	if s.keepsSign(d) {
		return nil
	}
	lo := s.eng.Int(0)
	sign := s.sign(d[0])
	for _, hi := range append(s.changes(d[1:]), s.last) {
		for final := s.signAt(d, hi); sign != final && s.err == nil; sign = s.signAt(d, lo) {
			lo = s.bisect(d, lo, hi, sign)
			steps = append(steps, lo)
		}
		lo = hi
	}
	return steps
}

// keepsSign reports whether no component pulls against the first.
func (s *signSearch) keepsSign(d differences) bool {
	first := s.sign(d[0])
	for _, component := range d[1:] {
		if sign := s.sign(component); sign != 0 && sign != first {
			return false
		}
	}
	return true
}

// bisect returns the first step after lo at which d, monotone up to hi, has lost its sign.
func (s *signSearch) bisect(d differences, lo, hi apnum.Int, sign int) apnum.Int {
	for {
		half := hi.Sub(lo).Rsh(1)
		if s.sign(half) == 0 {
			return hi
		}
		if middle := lo.Add(half); s.signAt(d, middle) == sign {
			lo = middle
		} else {
			hi = middle
		}
	}
}
