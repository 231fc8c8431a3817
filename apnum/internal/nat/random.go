package nat

import (
	"math/rand/v2"

	"github.com/bigspill/bigspill/storage"
)

// Random returns a number drawn evenly from [0, 2^bits). Limb i is the i-th
// output of PCG-DXSM seeded with (seed, 0), whatever the settings.
func (s *Scope) Random(bits int64, seed uint64) Nat {
	s.Require(float64(bits))
	source, z := rand.NewPCG(seed, 0), s.Alloc(LimbsFor(bits))
	Check(z.Slice(0, bits/64).Visit(storage.WriteOnly, func(window []uint64) error {
		s.Poll()
		for i := range window {
			window[i] = source.Uint64()
		}
		return nil
	}))
	if bits%64 != 0 {
		setLimb(z, bits/64, source.Uint64()&(1<<(bits%64)-1))
	}
	return s.Finish(z)
}
