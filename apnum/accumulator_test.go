package apnum_test

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func TestAccumulatorAgreesWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		limbs := rapid.SampledFrom([]int{2, 6, 50, 300}).Draw(t, "limbs")
		x, y, a, b := drawPair(t, eng, limbs)
		var acc apnum.Accumulator
		defer acc.Release()
		want := new(big.Int)
		var snapshots []func()
		for _, op := range rapid.SliceOfN(rapid.IntRange(0, 11), 10, 30).Draw(t, "operations") {
			switch n := rapid.IntRange(0, 200).Draw(t, "shift"); {
			case op == 0 || want.BitLen() > 64*4*limbs && b.Sign() == 0:
				acc.Set(x)
				want.Set(a)
			case b.Sign() != 0 && (op > 8 || want.BitLen() > 64*4*limbs):
				acc.Mod(y)
				want.Mod(want, b)
			case op == 1 && b.Sign() != 0:
				acc.Quo(y)
				want.Quo(want, b)
			case op == 2:
				acc.Sub(y)
				want.Sub(want, b)
			case op == 3:
				acc.Mul(x)
				want.Mul(want, a)
			case op == 4:
				acc.Sqr()
				want.Mul(want, want)
			case op == 5:
				acc.AddMul(x, y)
				want.Add(want, new(big.Int).Mul(a, b))
			case op == 6:
				acc.Lsh(int64(n))
				want.Lsh(want, uint(n))
			case op == 7:
				acc.Rsh(int64(n))
				want.Rsh(want, uint(n))
			default:
				acc.Add(x)
				want.Add(want, a)
			}
			wantValue(t, "the order", want.Cmp(b))(acc.Cmp(y))
			got, then := acc.Int(), new(big.Int).Set(want)
			snapshots = append(snapshots, func() { wantInt(t, "an earlier value", got, then) })
		}
		for _, check := range snapshots {
			check()
		}
		wantInt(t, "an operand", y, b)
	})
}

func TestAShortAccumulatorAllocatesNothing(t *testing.T) {
	eng := openEngine(t, nil)
	a, m := eng.RandomInt(200, 1), eng.RandomInt(250, 2)
	var acc apnum.Accumulator
	step := func() { acc.Mul(a).Add(a).AddMul(a, a).Sqr().Lsh(70).Sub(m).Mod(m) }
	for range 10 {
		step()
	}
	if n := testing.AllocsPerRun(100, step); n > 0 || acc.Int().Err() != nil {
		t.Errorf("%v allocations, %v", n, acc.Int().Err())
	}
}

func TestAccumulatorsAndModuliCarryFailures(t *testing.T) {
	for _, adjust := range []func(*config.Config){nil, onDisk} {
		eng := openEngine(t, adjust)
		one, m := eng.Int(1), eng.RandomInt(64*40, 1)
		var acc apnum.Accumulator
		wantError(t, "modulo 0", acc.Set(one).Mod(eng.Int(0)).Add(one).Int().Err(), apnum.ErrDivisionByZero)
		wantInt(t, "after Set", acc.Set(one).Mod(m).Mod(m).Int(), big.NewInt(1))
		prepared := m.Modulus()
		m.Release()
		wantError(t, "a released operand", acc.Mod(m).Int().Err(), apnum.ErrReleased)
		wantInt(t, "a modulus has its own lifetime", prepared.Mul(one, one), big.NewInt(1))
		prepared.Release()
		wantError(t, "a released modulus", prepared.Reduce(one).Err(), apnum.ErrReleased)
		wantError(t, "the zero Modulus", apnum.Modulus{}.Reduce(one).Err(), apnum.ErrDivisionByZero)
		if stats := eng.Stats(); stats.Memory+stats.Scratch > 0 && adjust == nil {
			t.Errorf("left over: %+v", stats)
		}

		ctx, cancel := context.WithCancel(t.Context())
		acc.Set(one).Add(eng.WithContext(ctx).Int(1))
		cancel()
		wantError(t, "a cancelled view", acc.Add(one).Int().Err(), context.Canceled)
	}
}

func TestModulusAgreesWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		limbs := rapid.SampledFrom([]int{2, 12, 60, 300}).Draw(t, "limbs")
		x, y, a, b := drawPair(t, eng, limbs)
		n, k := drawBig(t, limbs, "modulus"), big.NewInt(rapid.Int64Range(-3, 40).Draw(t, "exponent"))
		if n.Sign() == 0 {
			n.SetInt64(1)
		}
		m := eng.IntFromBig(n).Modulus()
		defer m.Release()
		wantInt(t, "m", m.Int(), n.Abs(n))
		wantInt(t, "x mod m", m.Reduce(x), new(big.Int).Mod(a, n))
		wantInt(t, "x·y mod m", m.Mul(x, y), new(big.Int).Mod(new(big.Int).Mul(a, b), n))
		if want := new(big.Int).Exp(new(big.Int).Mod(a, n), k, n); want != nil {
			wantInt(t, "x^k mod m", m.Pow(x, eng.IntFromBig(k)), want)
		}
	})
}
