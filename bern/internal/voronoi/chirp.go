package voronoi

// chirp sets dst[i] to g^(a·t² + b·t), for t = first + i, times start.
//
// Each power is the one four places before times a ratio, and each ratio is the one
// four places before times g^(32a). So four chains of products run side by side, and
// hide each other's latency.
func (t *Table) chirp(dst []uint64, first, a, b int64, start uint64) {
	f := t.field
	step := func(e int64) uint64 { return f.factor(t.scaled(t.power(e))) }
	var power, ratio [4]uint64
	power[0], ratio[0] = f.times(start, step(a*first*first+b*first)), t.scaled(t.power(a*(8*first+16)+4*b))
	next, twice, eightTimes := t.scaled(t.power(a*(2*first+1)+b)), step(2*a), step(8*a)
	for i := 1; i < len(power); i++ {
		power[i], ratio[i], next = f.reduce(power[i-1]*next), f.times(ratio[i-1], eightTimes), f.times(next, twice)
	}
	for growth := step(32 * a); len(dst) >= len(power); dst = dst[len(power):] {
		for i := range power {
			dst[i] = power[i]
			power[i], ratio[i] = f.reduce(power[i]*ratio[i]), f.times(ratio[i], growth)
		}
	}
	copy(dst, power[:])
}
