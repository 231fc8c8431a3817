package bench

import (
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func TestChecksTellRightFromWrong(t *testing.T) {
	eng, err := apnum.Open(t.Context(), config.Config{Scratch: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer eng.Close() //nolint:errcheck // nothing spills
	one, six := eng.Int(1), eng.Int(6)
	x, y := Operand(eng, 40, 1).Mul(six), Operand(eng, 20, 2).Mul(six)
	p, d, g, text := &product{x: x, y: y}, &division{x: x, y: y}, &gcd{x: x, y: y}, &printing{x: x}
	for name, c := range map[string]struct {
		task  task
		spoil func()
	}{
		"product":             {p, func() { p.z = p.z.Add(one.Lsh(640)) }},
		"quotient":            {d, func() { d.q = d.q.Add(one) }},
		"remainder too large": {d, func() { d.q, d.r = d.q.Sub(one), d.r.Add(y) }},
		"remainder negative":  {d, func() { d.q, d.r = d.q.Add(one), d.r.Sub(y) }},
		"lesser divisor":      {g, func() { g.g = g.g.Rsh(1) }},
		"digits":              {text, func() { _, _ = text.hash.WriteString("0") }},
	} {
		for _, want := range []bool{true, false} {
			c.task.release()
			if err := c.task.run(); err != nil {
				t.Fatal(err)
			}
			if !want {
				c.spoil()
			}
			if got, err := c.task.check(); got != want || err != nil {
				t.Errorf("%s: check gave %t, %v; want %t", name, got, err, want)
			}
		}
	}
}
