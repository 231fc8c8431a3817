package nat

// Long division, with blocks of k limbs for digits. Let d have n limbs, let v be
// within 3 of B^(n+k+1)/d, and let the running remainder r be under B^(n+k).
// Then the digit ⌊r/d⌋ is estimated by
//
//	⌊r/B^(n−2)⌋·v / B^(k+3)
//
// The error of v and the cut of r each move that by at most 3/B, and the short
// product loses under 2, so the estimate is within 3 of r/d. It is nearly
// always right. The new remainder is under 3d in size, and so a wrap-around
// product gives it. Two blocks are the cheapest way to divide 2n limbs by n.

import "slices"

// A Divisor is a number made ready to divide by, once or many times.
type Divisor struct {
	d, inverse Nat
	k          int64 // limbs in a block of the quotient; 0 if d is short
}

// NewDivisor prepares d for quotients in blocks of k limbs. It is valid until s closes.
func (s *Scope) NewDivisor(d Nat, k int64) Divisor {
	if d.IsZero() {
		Check(ErrDivisionByZero)
	}
	if d.Len() < s.m.newton {
		return Divisor{d: d}
	}
	return Divisor{d: s.Reused(d), inverse: s.Reused(s.Inverse(d, k+1)), k: k}
}

// blocksFor returns in how many blocks to make a quotient, for a divisor of d limbs.
func (m *Machine) blocksFor(quotient, d int64) int64 {
	if 3*quotient > d && quotient >= m.newton/2 {
		return max(ceilDiv(quotient, max(d, 1)), 2)
	}
	return 1
}

// divisorFor prepares d for one division of a number of so many limbs.
func (s *Scope) divisorFor(limbs int64, d Nat) Divisor {
	quotient := max(limbs-d.Len()+1, 1)
	blocks := s.m.blocksFor(quotient, d.Len())
	dv := s.NewDivisor(d, ceilDiv(quotient, blocks))
	if blocks == 1 {
		dv.inverse = dv.inverse.plain()
		return dv.once()
	}
	return dv
}

// once returns dv for a single remainder, which has no use for a kept transform of d.
func (dv Divisor) once() Divisor {
	dv.d = dv.d.plain()
	return dv
}

// DivMod returns ⌊u/d⌋ and u mod d.
func (s *Scope) DivMod(u, d Nat) (q, r Nat) {
	if u.Len() < d.Len() {
		return Nat{}, s.Share(u)
	}
	s = s.Open()
	defer s.Close()
	q, r = s.DivModBy(u, s.divisorFor(u.Len(), d))
	return s.Keep(q), s.Keep(r)
}

// Mod returns u mod d.
func (s *Scope) Mod(u, d Nat) Nat {
	if w, ok := d.Uint64(); ok {
		return Word(s.ModWord(u, w))
	}
	q, r := s.DivMod(u, d)
	s.Drop(q)
	return r
}

// Quo returns ⌊u/d⌋.
func (s *Scope) Quo(u, d Nat) Nat {
	s = s.Open()
	defer s.Close()
	if d.Len() >= s.m.newton {
		// One more limb settles the quotient, unless it is nearly whole.
		q := s.QuoApprox(u, 1, d)
		if guard := q.Limb(0); guard > 8 && -guard > 8 {
			return s.Keep(q.High(1))
		}
		s.Drop(q)
	}
	q, _ := s.DivMod(u, d)
	return s.Keep(q)
}

// QuoExact returns u/d, where d divides u. Otherwise the result is only near it.
func (s *Scope) QuoExact(u, d Nat) Nat {
	s = s.Open()
	defer s.Close()
	return s.Keep(s.Add(s.QuoApprox(u, 1, d), Word(1<<63)).High(1))
}

// QuoApprox returns a value within 4 of u·B^shift/d. The shift may be negative.
func (s *Scope) QuoApprox(u Nat, shift int64, d Nat) Nat {
	if d.IsZero() {
		Check(ErrDivisionByZero)
	}
	quotient := u.Len() + shift - d.Len() + 1
	if quotient <= 0 || u.IsZero() {
		return Nat{}
	}
	s = s.Open()
	defer s.Close()
	cut := max(d.Len()-(quotient+2), 0) // moves the result by under 1/B, twice
	u, shift, d = u.High(cut-shift), max(shift-cut, 0), d.High(cut)
	if d.IsOne() {
		return s.Keep(s.Shl(u, 64*shift))
	}
	q, _ := s.divide(u, shift, s.divisorFor(u.Len()+shift, d), false)
	return s.Keep(q)
}

// quoApproxBy returns a value within 5 of u·B^shift/d, where u·B^shift has at
// most k+1 limbs more than d.
func (s *Scope) quoApproxBy(u Nat, shift int64, dv Divisor) Nat {
	if dv.k == 0 {
		return s.QuoApprox(u, shift, dv.d)
	}
	return s.MulHigh(u, dv.inverse, dv.d.Len()+dv.k+1-shift)
}

// DivModBy is [Scope.DivMod] for a prepared divisor.
func (s *Scope) DivModBy(u Nat, dv Divisor) (q, r Nat) { return s.divide(u, 0, dv, true) }

// divide divides u·B^shift. Unless exact, it leaves the last digit as estimated and
// gives no remainder.
func (s *Scope) divide(u Nat, shift int64, dv Divisor, exact bool) (q, r Nat) {
	n, k := dv.d.Len(), dv.k
	s = s.Open()
	defer s.Close()
	switch {
	case u.Len()+shift < n:
		return Nat{}, s.Keep(s.Shl(u, 64*shift))
	case k == 0:
		q, r = s.divShort(s.Shl(u, 64*shift), dv.d)
		return s.Keep(q), s.Keep(r)
	}
	hi := u.Len() + shift - n + 1
	z := s.Alloc(hi + 1)
	setLimb(z, hi, 0)
	// The running remainder is never put together. It is r·B^above, over the limbs
	// of the dividend from lo up to that place. At first r is all of u.
	r, above := s.Share(u), shift
	for ; hi > 0; hi -= k {
		lo := max(hi-k, 0)
		parts := []addend{plus(r.High(lo-above), max(above-lo, 0))}
		if lo < above && above > shift {
			parts = append(parts, plus(u.Limbs(max(lo-shift, 0), above-shift), max(shift-lo, 0)))
		}
		digit := s.estimateDigit(parts, dv)
		if lo > 0 || exact {
			s.Set(&r, s.settle(&digit, parts, dv.d))
			above = lo
		}
		s.put(z.Slice(lo, hi), digit.Low(hi-lo))
		s.addTo(from(z, hi), digit.High(hi-lo).span) // an estimate can overflow its block
		s.Drop(digit)
	}
	return s.Keep(s.Finish(z)), s.Keep(r)
}

// estimateDigit estimates the quotient of a running remainder, whose parts do not overlap.
func (s *Scope) estimateDigit(parts []addend, dv Divisor) Nat {
	cut, high := dv.d.Len()-2, parts[0]
	if high.at <= cut {
		return s.MulHigh(View(high.limbs).High(cut-high.at), dv.inverse, dv.k+3)
	}
	top, lowered := s.Alloc(high.at+high.limbs.Len()-cut), slices.Clone(parts)
	defer s.free(top)
	for i := range lowered {
		lowered[i].at -= cut
	}
	s.combine(top, lowered...)
	return s.MulHigh(View(top), dv.inverse, dv.k+3)
}

// settle corrects an estimate of ⌊r/d⌋, and returns r mod d.
func (s *Scope) settle(digit *Nat, r []addend, d Nat) Nat {
	rest := s.residual(r, *digit, d, d.Len()+1)
	for steps := 0; rest.Neg || s.Cmp(rest.Abs, d) >= 0; steps++ {
		assert(steps < 4, "a quotient is far from its estimate")
		if rest.Neg {
			s.Set(digit, s.Dec(*digit))
		} else {
			s.Set(digit, s.Inc(*digit))
		}
		s.SetSigned(&rest, s.AddSigned(rest, d.WithSign(!rest.Neg)))
	}
	return rest.Abs
}

// divShort divides u, which is no shorter than d, by a d that fits the workspace.
func (s *Scope) divShort(u, d Nat) (q, r Nat) {
	if w, ok := d.Uint64(); ok {
		q, rem := s.DivWord(u, w)
		return q, Word(rem)
	}
	const longestBlock = 4096
	n, hi := d.Len(), u.Len()-d.Len()+1
	quotient, remainder := s.Alloc(hi), s.Alloc(n)
	block := min(hi, longestBlock)
	func() {
		buffer, release := s.workspace(2*(n+block) + 1 + int64(s.m.basecase.DivScratch(int(n+block), int(n))))
		defer release()
		divisor := load(d.span, buffer[:n])
		window, digits, scratch := buffer[n:][:n+block], buffer[2*n+block:][:block+1], buffer[2*(n+block)+1:]
		// The window holds the next limbs of u, and above them the remainder so far.
		Check(u.span.Read(window[:n-1], hi))
		window[n-1] = 0
		for ; hi > 0; hi -= block {
			s.Poll()
			count := min(block, hi)
			copy(window[count:], window[:n])
			Check(u.span.Read(window[:count], hi-count))
			s.m.basecase.DivRem(digits[:count+1], window[:n+count], divisor, scratch)
			Check(quotient.Write(digits[:count], hi-count))
		}
		Check(remainder.Write(window[:n], 0))
	}()
	return s.Finish(quotient), s.Finish(remainder)
}
