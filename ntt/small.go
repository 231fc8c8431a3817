package ntt

// If every coefficient of a product of polynomials is below the first prime, its
// residue there is the coefficient itself. Such a product needs no other prime, and
// no carries.

import (
	"context"
	"fmt"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// SmallBound is what the coefficients of a product from [Multiplier.MulSmall] must be below.
const SmallBound = 4095 << maxLog

// smallFormat has a word to a coefficient, and one prime.
func smallFormat(set *kernel.Set) *format {
	return &format{Format: kernel.Format{Primes: 1, Bytes: 8, Pack: set.Formats[0].Pack}, capacity: 1 << 56}
}

// MulSmall sets z to the product of the polynomials whose coefficients are x and y, if
// all of its coefficients are below [SmallBound]. It must be one word shorter than x and y
// together. MulSmall works in memory only. It fails with [ErrTooLong] if a span is on disk,
// or if there is no workspace for about twice the length of z.
func (m *Multiplier) MulSmall(ctx context.Context, z, x, y storage.Span) error {
	if x.Len() == 0 || y.Len() == 0 || z.Len() != x.Len()+y.Len()-1 {
		return fmt.Errorf("ntt: a product of %d by %d coefficients does not have %d", x.Len(), y.Len(), z.Len())
	}
	plan, err := m.planAmong([]*format{m.small}, z.Len(), 0)
	if err != nil {
		return err
	}
	return plan.Convolve(ctx, Sum{Into: z, Terms: []Term{{X: x, Y: y}}})
}

// deliverSmall only takes out the factors that the transform has left.
func (j *job) deliverSmall(z []uint64, g grid, set residueSet) {
	m, x := &j.primes[0].Modulus, set.matrix(g, 0, 0)
	j.each(ceilDiv(len(z), g.length), func(_, row int) {
		dst := z[row*g.length : min((row+1)*g.length, len(z))]
		residues := x.row(row)[:ceilDiv(len(dst), kernel.Granule)*kernel.Granule]
		j.set.Scale(m, residues, residues, j.radix.Factors[0][0])
		j.set.Decode(m, dst, residues)
	})
}
