package modp

// PrimitiveRoot returns a generator of the units modulo a prime p > 3.
func (s *Solver) PrimitiveRoot(p uint64) uint64 { return s.enter(2, p).primitiveRoot() }
