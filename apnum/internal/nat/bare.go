package nat

// MultipliesBare reports whether package limb is the fastest way to multiply
// factors of these lengths. It stays so for longer than within a scope, as a
// transform would need one, and a lease.
func (m *Machine) MultipliesBare(a, b int) bool {
	const percent = 170
	return !m.prefersNTT(int64(a), int64(b), percent) && !m.prefersSSA(int64(min(a, b)))
}

// DividesBare is like [Machine.MultipliesBare], for a divisor of n limbs.
func (m *Machine) DividesBare(n int) bool { return int64(n) < m.newton }
