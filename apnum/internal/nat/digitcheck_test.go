package nat

import (
	"errors"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum/try"
)

// damaged returns d with one group, among the highest n, changed by 3.
func damaged(t *rapid.T, d Digits, n int64) Digits {
	copied := d.s.Clone(d.groups)
	at := copied.Len() - 1 - drawBelow(t, min(n, copied.Len()))
	setLimb(copied.span, at, (copied.Limb(at)+3)%d.radix.group)
	d.groups = View(copied.span)
	return d
}

func wantRefused(t *rapid.T, check func()) {
	err := func() (err error) {
		defer try.Catch(&err)
		check()
		return nil
	}()
	if !errors.Is(err, ErrWrongResult) {
		t.Fatalf("wrong digits gave %v", err)
	}
}

func TestDigitsAreCheckedByTheirHash(t *testing.T) {
	withProducts(t, func(t *rapid.T, s *Scope) {
		base, limbs := rapid.SampledFrom([]int{10, 3, 36}).Draw(t, "base"), leastCheckedLimbs+drawBelow(t, 300)
		x := s.AddAt(drawFactor(t, s, limbs).Low(limbs), Word(3), limbs)
		d := s.Digits(x, base)
		wantRefused(t, func() { damaged(t, d, d.groups.Len()).check(x) })

		// A fraction of powers of 7 has no long run of zeros or nines.
		x = s.Pow(Word(7), uint64(23*limbs))
		point, count := x.BitLen()-2, 1+drawBelow(t, 10*limbs)
		d, units := s.Expand(x, point, count, base)
		d.CheckExpansion(x, point, units, count)
		wantRefused(t, func() { damaged(t, d, 1+ceilDiv(count, d.radix.digits)).CheckExpansion(x, point, units, count) })
	})
}
