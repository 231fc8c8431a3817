package product_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/apnum/product"
	"github.com/bigspill/bigspill/config"
)

func TestLongProductsWaitTheirTurn(t *testing.T) {
	owner, err := apnum.Open(t.Context(), config.Config{Ramsize: 8 << 20, NProcessors: 1, Scratch: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = owner.Close() }()
	only, _ := workers.GateOf(owner.Context()).Enter(t.Context())
	products := map[string]func(*apnum.Engine) (apnum.Int, error){
		"by a sieve": func(eng *apnum.Engine) (apnum.Int, error) { return product.Primorial(eng, 5000) },
		"by words": func(eng *apnum.Engine) (apnum.Int, error) {
			return product.Binomial(eng, eng.Int(1<<40), eng.Int(5000))
		},
		"by a chain": func(eng *apnum.Engine) (apnum.Int, error) {
			return product.Factorial(eng, 30000, product.Using(product.Unrolled))
		},
	}
	for name, compute := range products {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		if _, err := compute(owner.WithContext(ctx)); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("a product %s did not wait: %v", name, err)
		}
		cancel()
	}
	if _, err := product.Factorial(owner, 100); err != nil {
		t.Error(err)
	}
	only.Release()
	for name, compute := range products {
		if _, err := compute(owner); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
