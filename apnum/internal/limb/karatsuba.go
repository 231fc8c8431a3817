package limb

// karatsuba sets z = x·y, for len(x) ≥ len(y) > ⌈len(x)/2⌉, by three products
// of half the length. With x = x0 + x1·X and y = y0 + y1·X,
//
//	x·y = x0·y0 + (x0·y0 + x1·y1 - (x0 - x1)(y0 - y1))·X + x1·y1·X².
//
// The differences are kept as sign and magnitude, so no factor grows. Sums are
// taken modulo 2^(64·len(z)), which is harmless since the final one fits.
func (t Thresholds) karatsuba(z, x, y, scratch []uint64) {
	k := (len(x) + 1) / 2
	cross, scratch := scratch[:2*k], scratch[2*k:]

	dx, dy := z[:k], z[k:2*k]
	negative := absDiff(dx, x[:k], x[k:])
	if same(x, y) {
		dy, negative = dx, false
	} else {
		negative = negative != absDiff(dy, y[:k], y[k:])
	}
	t.Mul(cross, dx, dy, scratch)
	t.Mul(z[:2*k], x[:k], y[:k], scratch)
	t.Mul(z[2*k:], x[k:], y[k:], scratch)

	// The second and third quarters of z both receive z1 + z2, which is formed once.
	z0, z1, z2, z3 := z[:k], z[k:2*k], z[2*k:3*k], z[3*k:]
	shared := add(z2, z1, z2, 0)
	intoZ2 := shared + add(z1, z2, z0, 0)
	intoZ3 := shared + AddTo(z2, z3)
	middle, borrow := z[k:3*k], uint64(0)
	if negative {
		intoZ3 += add(middle, middle, cross, 0)
	} else {
		borrow = sub(middle, middle, cross, 0)
	}
	Add1(z[2*k:], z[2*k:], intoZ2)
	Add1(z3, z3, intoZ3)
	Sub1(z3, z3, borrow)
}

// absDiff sets z = |x - y|, for len(z) = len(x) ≥ len(y), and reports whether x < y.
func absDiff(z, x, y []uint64) bool {
	n := len(y)
	if len(Trim(x[n:])) == 0 && Cmp(x[:n], y) < 0 {
		sub(z[:n], y, x[:n], 0)
		clear(z[n:])
		return true
	}
	Sub1(z[n:], x[n:], sub(z[:n], x[:n], y, 0))
	return false
}
