package limb

import "math/bits"

// DivScratch returns how many words of scratch DivRem needs.
func (t Thresholds) DivScratch(nu, nv int) int { return nu + nv + 1 }

// DivRem sets q = u / v and leaves the remainder in u[:len(v)].
func (t Thresholds) DivRem(q, u, v, scratch []uint64) {
	n := len(v)
	s := uint(bits.LeadingZeros64(v[n-1]))
	d, r := scratch[:n], scratch[n:n+len(u)+1]
	Shl(d, v, s)
	r[len(u)] = Shl(r, u, s)
	for i := len(q) - 1; i >= 0; i-- {
		guess := ^uint64(0)
		if r[i+n] < d[n-1] {
			guess, _ = bits.Div64(r[i+n], r[i+n-1], d[n-1])
		}
		r[i+n] -= SubMul1(r[i:], d, guess)
		for r[i+n] != 0 {
			guess--
			AddTo(r[i:i+n+1], d)
		}
		q[i] = guess
	}
	Shr(u, r[:n], s)
}
