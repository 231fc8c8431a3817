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

// divisorFor prepares d for one division of u.
func (s *Scope) divisorFor(u, d Nat) Divisor {
	quotient, blocks := max(u.Len()-d.Len()+1, 1), int64(1)
	if 3*quotient > d.Len() && quotient >= s.m.newton/2 {
		blocks = max(ceilDiv(quotient, max(d.Len(), 1)), 2)
	}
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
	q, r = s.DivModBy(u, s.divisorFor(u, d))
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
	u, d = s.Shl(u, 64*(shift-cut)), d.High(cut)
	if d.IsOne() {
		return s.Keep(u)
	}
	q, _ := s.divide(u, s.divisorFor(u, d), false)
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
func (s *Scope) DivModBy(u Nat, dv Divisor) (q, r Nat) { return s.divide(u, dv, true) }

// divide, unless exact, leaves the last digit as estimated and gives no remainder.
func (s *Scope) divide(u Nat, dv Divisor, exact bool) (q, r Nat) {
	n, k := dv.d.Len(), dv.k
	switch {
	case u.Len() < n:
		return Nat{}, s.Share(u)
	case k == 0:
		return s.divShort(u, dv.d)
	}
	s = s.Open()
	defer s.Close()
	hi := u.Len() - n + 1
	z := s.Alloc(hi + 1)
	setLimb(z, hi, 0)
	for r = s.Share(u.High(hi)); hi > 0; hi -= k {
		lo := max(hi-k, 0)
		s.Set(&r, s.AddAt(u.Limbs(lo, hi), r, hi-lo))
		digit := s.MulHigh(r.High(n-2), dv.inverse, k+3)
		if lo > 0 || exact {
			s.settle(&digit, &r, dv.d)
		}
		s.put(z.Slice(lo, hi), digit.Low(hi-lo))
		s.addTo(from(z, hi), digit.High(hi-lo).span) // an estimate can overflow its block
		s.Drop(digit)
	}
	return s.Keep(s.Finish(z)), s.Keep(r)
}

// settle corrects an estimate of ⌊r/d⌋, and reduces r modulo d.
func (s *Scope) settle(digit, r *Nat, d Nat) {
	rest := s.Residual(*r, 0, *digit, d, d.Len()+1)
	for steps := 0; rest.Neg || s.Cmp(rest.Abs, d) >= 0; steps++ {
		assert(steps < 4, "a quotient is far from its estimate")
		if rest.Neg {
			s.Set(digit, s.Dec(*digit))
		} else {
			s.Set(digit, s.Inc(*digit))
		}
		s.SetSigned(&rest, s.AddSigned(rest, d.WithSign(!rest.Neg)))
	}
	s.Set(r, rest.Abs)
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
