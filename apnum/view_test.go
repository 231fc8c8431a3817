package apnum_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func TestWhoseContextApplies(t *testing.T) {
	for _, adjust := range []func(*config.Config){nil, onDisk} {
		eng := openEngine(t, adjust)
		ctx, cancel := context.WithCancel(t.Context())
		ended, live := eng.WithContext(ctx), eng.WithContext(t.Context())
		constant, lost, kept := eng.RandomInt(640, 1), ended.RandomInt(640, 2), live.RandomInt(640, 3)
		inner, mixed := ended.WithContext(context.Background()).Int(5), constant.Mul(lost)
		a, b, c := must(constant.Big()), must(lost.Big()), must(kept.Big())
		fraction, float := ended.Rat(lost, kept), lost.Float().Complex()
		cancel()

		for what, z := range map[string]apnum.Int{
			"view·engine": lost.Mul(constant), "engine·view": constant.Mul(lost), "view·other view": lost.Add(kept),
			"a view of the view": inner.Sqr(), "an earlier result": mixed.Neg(), "third operand": constant.ModPow(constant, lost),
		} {
			wantError(t, what, z.Err(), context.Canceled)
		}
		wantInt(t, "the engine", constant.Sqr(), new(big.Int).Mul(a, a))
		wantInt(t, "other view·view", kept.Mul(lost), new(big.Int).Mul(c, b))
		wantInt(t, "Int.In", lost.In(eng).Sub(constant), new(big.Int).Sub(b, a))
		wantInt(t, "Rat.In", fraction.In(live).Mul(kept.Rat()).Num(), b)
		wantInt(t, "Complex.In", float.In(eng).Real().Int(), b)
		if kept.In(openEngine(t, nil)).Err() == nil {
			t.Error("a number moved to another engine")
		}
	}
}

func TestAViewEndsWithItsEngine(t *testing.T) {
	for _, ctx := range []context.Context{context.Background(), t.Context()} {
		eng := openEngine(t, nil)
		view := eng.WithContext(ctx)
		if err := view.Close(); err != nil {
			t.Fatal(err)
		}
		x := view.Int(3)
		wantInt(t, "after closing a view", x.Sqr(), big.NewInt(9))
		if err := eng.Close(); err != nil {
			t.Fatal(err)
		}
		wantError(t, "a product", x.Sqr().Err(), apnum.ErrClosed)
		<-view.Context().Done()
		wantError(t, "the cause", context.Cause(view.Context()), apnum.ErrClosed)
	}
}

func TestAViewHasTheValuesOfBothContexts(t *testing.T) {
	type key int
	for _, ctx := range []context.Context{context.Background(), t.Context()} {
		outer := openEngine(t, nil).WithContext(context.WithValue(context.WithValue(ctx, key(1), "outer"), key(2), "outer"))
		inner := outer.WithContext(context.WithValue(ctx, key(2), "inner")).Context()
		if inner.Value(key(1)) != "outer" || inner.Value(key(2)) != "inner" {
			t.Errorf("got %v and %v", inner.Value(key(1)), inner.Value(key(2)))
		}
	}
}

// cancellingWriter cancels a context at its first write.
type cancellingWriter func()

func (cancel cancellingWriter) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestCancellingAViewStopsItsWork(t *testing.T) {
	eng := openEngine(t, nil)
	ctx, cancel := context.WithCancelCause(t.Context())
	gone := errors.New("the client went away")
	err := eng.WithContext(ctx).RandomInt(4_000_000, 1).WriteText(cancellingWriter(func() { cancel(gone) }), 10)
	wantError(t, "the error", err, context.Canceled)
	wantError(t, "its cause", err, gone)
	wantInt(t, "the engine", eng.Int(6).Quo(eng.Int(2)), big.NewInt(3))
}

func ExampleEngine_WithContext() {
	eng, err := apnum.Open(context.Background(), config.Default())
	if err != nil {
		panic(err)
	}
	defer func() { _ = eng.Close() }()

	ctx, cancel := context.WithCancel(context.Background())
	x := eng.WithContext(ctx).Int(2).Pow(100)
	cancel()
	fmt.Println(x.Sqr().Err())
	fmt.Println(x.In(eng).Sqrt())
	// Output:
	// context canceled
	// 1125899906842624
}
