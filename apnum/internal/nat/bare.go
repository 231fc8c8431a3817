package nat

// MultipliesBare reports whether package limb is the fastest way to multiply
// factors of these lengths.
func (m *Machine) MultipliesBare(a, b int) bool {
	return !m.prefersNTT(int64(a), int64(b), wholeProduct) && !m.prefersSSA(int64(min(a, b)))
}

// DividesBare is like [Machine.MultipliesBare], for a divisor of n limbs.
func (m *Machine) DividesBare(n int) bool { return int64(n) < m.newton }
