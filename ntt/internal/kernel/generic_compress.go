package kernel

const residueBits = 50

func compress(m *Modulus, z, x []uint64) {
	var pending uint64
	var used uint
	for _, v := range x {
		v = canonical(narrow(narrow(v, m.P), m.P), m.P) // the first takes a wide residue below 2^55
		pending |= v << used
		if used += residueBits; used >= 64 {
			used -= 64
			z[0], z, pending = pending, z[1:], v>>(residueBits-used)
		}
	}
}

func expand(_ *Modulus, z, x []uint64) {
	for j := range z {
		word, at := uint(j)*residueBits/64, uint(j)*residueBits%64
		v := x[word] >> at
		if at+residueBits > 64 {
			v |= x[word+1] << (64 - at)
		}
		z[j] = v & (1<<residueBits - 1)
	}
}
