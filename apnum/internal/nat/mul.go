package nat

// multipliers holds what the methods for long products keep between calls.
type multipliers struct{}

func newMultipliers(*Machine) multipliers { return multipliers{} }

// Sqr returns x².
func (s *Scope) Sqr(x Nat) Nat { return s.Mul(x, x) }

// Mul returns x·y. It squares when both are the same view.
func (s *Scope) Mul(x, y Nat) Nat {
	if x.Len() < y.Len() {
		x, y = y, x
	}
	switch {
	case y.IsZero():
		return Nat{}
	case y.IsOne():
		return s.Share(x)
	case y.Len() == 1:
		return s.MulAddWord(x, y.top, 0)
	case s.m.prefersSSA(y.Len()):
		return s.mulSSA(x, y)
	case x.Len() <= 2048:
		return s.mulBasecase(x, y)
	}
	return s.mulByHalves(x, y)
}

// MulSmall sets z = x·y for factors of at most HeapLimbs in all. It needs no scope.
func (m *Machine) MulSmall(z, x, y []uint64) {
	var scratch []uint64
	if min(len(x), len(y)) >= m.basecase.Karatsuba {
		scratch = make([]uint64, m.basecase.MulScratch(len(x), len(y)))
	}
	m.basecase.Mul(z, x, y, scratch)
}

func (s *Scope) mulBasecase(x, y Nat) Nat {
	nx, ny := x.Len(), y.Len()
	z := s.Alloc(nx + ny)
	func() {
		buffer, release := s.workspace(2*(nx+ny) + int64(s.m.basecase.MulScratch(int(nx), int(ny))))
		defer release()
		product := buffer[nx+ny : 2*(nx+ny)]
		s.m.basecase.Mul(product, load(x.span, buffer), load(y.span, buffer[nx:]), buffer[2*(nx+ny):])
		Check(z.Write(product, 0))
	}()
	return s.Finish(z)
}

// mulByHalves is one step of Karatsuba's method, for x no shorter than y.
func (s *Scope) mulByHalves(x, y Nat) Nat {
	s = s.Open()
	defer s.Close()
	h := (x.Len() + 1) / 2
	if y.Len() <= h {
		return s.Keep(s.AddAt(s.Mul(x.Low(h), y), s.Mul(x.High(h), y), h))
	}
	low, high := s.Mul(x.Low(h), y.Low(h)), s.Mul(x.High(h), y.High(h))
	cross := s.MulSigned(s.Diff(x.Low(h), x.High(h)), s.Diff(y.High(h), y.Low(h)))
	middle := s.AddSigned(s.Add(low, high).Signed(), cross).Abs
	return s.Keep(s.AddAt(s.AddAt(low, high, 2*h), middle, h))
}
