package apnum

import (
	"fmt"
	"math"
	"math/big"
	"unsafe"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// IntFromWords returns the natural number with the given limbs, least significant first.
func (e *Engine) IntFromWords(limbs []uint64) Int {
	if e != nil && e.ctx.Err() == nil {
		if z, ok := e.stored(false, limbs); ok {
			return z
		}
	}
	return e.compute(func(c call) nat.Signed { return c.Clone(nat.FromWords(limbs)).Signed() })
}

// ReadWords fills dst with the limbs of |x| from limb off up, and with zeros past the last.
func (x Int) ReadWords(dst []uint64, off int64) error {
	return engineOf(x).run(func(c call) {
		limbs := c.in(x).Abs.High(off).Span()
		require(off >= 0, "a negative limb position")
		n := min(int64(len(dst)), limbs.Len())
		nat.Check(limbs.Read(dst[:n], 0))
		clear(dst[n:])
	})
}

// IntFromBig returns the value of n.
func (e *Engine) IntFromBig(n *big.Int) Int {
	return e.compute(func(c call) nat.Signed { return c.fromBig(n) })
}

func (c call) fromBig(n *big.Int) nat.Signed {
	require(n != nil, "a nil *big.Int")
	return c.Clone(nat.FromWords(asLimbs(n.Bits()))).WithSign(n.Sign() < 0)
}

// asLimbs relies on a big.Word having 64 bits, as it has on every supported platform.
func asLimbs(words []big.Word) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}

// Big returns x as a big.Int, which is outside the budget. It fails with
// [ErrTooLarge] if that alone would exceed Ramsize.
func (x Int) Big() (*big.Int, error) {
	return ask(engineOf(x), func(c call) *big.Int { return c.toBig(c.in(x)) })
}

func (c call) toBig(x nat.Signed) *big.Int {
	c.requireHeap(8 * x.Abs.Len())
	words := make([]big.Word, x.Abs.Len())
	nat.Check(x.Abs.Span().Read(asLimbs(words), 0))
	z := new(big.Int).SetBits(words)
	if x.Neg {
		z.Neg(z)
	}
	return z
}

// requireHeap refuses to put more than Ramsize in one Go value.
func (c call) requireHeap(bytes int64) {
	if c.eng != nil && bytes > c.eng.cfg.Ramsize {
		nat.Check(fmt.Errorf("%w to hold in memory; write it to a file or an io.Writer", ErrTooLarge))
	}
}

// These are how a program asks whether a number fits, so they are made only once.
var (
	errNoInt64  = fmt.Errorf("%w for an int64", ErrTooLarge)
	errNoUint64 = fmt.Errorf("%w for a uint64", ErrTooLarge)
)

// Int64 returns x, or [ErrTooLarge] if it does not fit.
func (x Int) Int64() (int64, error) {
	n, err := x.known()
	w, fits := n.Abs.Uint64()
	switch {
	case fits && n.Neg && w <= 1<<63:
		return int64(-w), nil
	case fits && w < 1<<63:
		return int64(w), err
	}
	return 0, errNoInt64
}

// Uint64 returns x, or [ErrTooLarge] or [ErrDomain] if it is too large or negative.
func (x Int) Uint64() (uint64, error) {
	n, err := x.known()
	w, fits := n.Abs.Uint64()
	switch {
	case n.Neg:
		return 0, fmt.Errorf("%w: a negative number is no uint64", ErrDomain)
	case !fits:
		return 0, errNoUint64
	}
	return w, err
}

// IntFromFloat64 returns f rounded towards zero.
func (e *Engine) IntFromFloat64(f float64) Int {
	return e.compute(func(c call) nat.Signed {
		mantissa, exponent := splitFloat64(f)
		return c.Shl(mantissa.Abs, exponent).WithSign(mantissa.Neg)
	})
}

// splitFloat64 returns m and e with f = m·2^e.
func splitFloat64(f float64) (nat.Signed, int64) {
	require(!math.IsNaN(f) && !math.IsInf(f, 0), "an infinity or NaN")
	fraction, exponent := math.Frexp(f)
	return nat.Int64(int64(fraction * (1 << 53))), int64(exponent - 53)
}

// Float64 returns the float64 nearest to x, with ties to even. If that is an
// infinity, it also returns [ErrTooLarge].
func (x Int) Float64() (float64, error) {
	return finite(ask(engineOf(x), func(c call) float64 { return c.nearestFloat64(c.in(x), 0) }))
}

func finite(f float64, err error) (float64, error) {
	if math.IsInf(f, 0) {
		err = fmt.Errorf("%w for a float64", ErrTooLarge)
	}
	return f, err
}

// nearestFloat64 rounds x·2^exponent.
func (c call) nearestFloat64(x nat.Signed, exponent int64) float64 {
	const beyondRange = 2000
	dropped := x.Abs.BitLen() - 64
	leading := x.Abs.WordAt(dropped)
	if c.TrailingZeros(x.Abs) < dropped {
		leading |= 1 // stands for all the dropped bits, far below the rounding
	}
	z := new(big.Float).SetUint64(leading)
	if x.Neg {
		z.Neg(z)
	}
	f, _ := z.SetMantExp(z, int(min(max(dropped+exponent, -beyondRange), beyondRange))).Float64()
	return f
}
