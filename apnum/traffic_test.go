package apnum_test

import (
	"io"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

// TestTrafficCeilings fixes every setting that a plan depends on. The workspace is as
// long as one operand, and traffic is counted in lengths of that.
func TestTrafficCeilings(t *testing.T) {
	const limbs, bits, digits = 1 << 15, 64 << 15, 631_000
	type operands struct{ x, y, long apnum.Int }
	for name, c := range map[string]struct {
		ceiling float64
		work    func(eng *apnum.Engine, o operands) error
	}{
		"sum":      {3.1, func(_ *apnum.Engine, o operands) error { return o.x.Add(o.y).Err() }},
		"product":  {58, func(_ *apnum.Engine, o operands) error { return o.x.Mul(o.y).Err() }},
		"square":   {30, func(_ *apnum.Engine, o operands) error { return o.x.Sqr().Err() }},
		"short":    {56, func(_ *apnum.Engine, o operands) error { return o.x.MulShift(o.y, bits).Err() }},
		"division": {110, func(_ *apnum.Engine, o operands) error { return o.long.Mod(o.y).Err() }},
		"root":     {102, func(_ *apnum.Engine, o operands) error { return o.long.Sqrt().Err() }},
		"GCD":      {150, func(_ *apnum.Engine, o operands) error { return o.x.GCD(o.y).Err() }},
		"printing": {110, func(_ *apnum.Engine, o operands) error { return o.x.WriteText(io.Discard, 10) }},
		"parsing":  {40, func(eng *apnum.Engine, _ operands) error { return eng.ParseInt(strings.Repeat("7", digits), 10).Err() }},
		"π":        {250, func(eng *apnum.Engine, _ operands) error { return eng.PiBall(bits).Err() }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			eng := openEngine(t, func(cfg *config.Config) {
				*cfg = config.Config{
					Scratch: cfg.Scratch, Ramsize: 64 << 20, NProcessors: 1, Kernel: config.KernelGeneric, Multiply: config.MultiplyNTT,
					Memorythreshold: limbs / 4, Maxblocksize: limbs, Blocksize: 4096, CacheL1size: 1 << 15, CacheL2size: 1 << 16, Cacheburst: 64,
				}
			})
			o := operands{eng.RandomInt(bits, 1), eng.RandomInt(bits, 2), eng.RandomInt(2*bits, 3)}
			before := eng.Stats()
			check(t, c.work(eng, o))
			after := eng.Stats()
			// Far less than the ceiling would mean that the test no longer reaches the disk paths.
			moved := float64(after.DiskRead+after.DiskWritten-before.DiskRead-before.DiskWritten) / (8 * limbs)
			if moved > c.ceiling || moved < c.ceiling/2 {
				t.Errorf("moved %.1f lengths, and the ceiling is %g", moved, c.ceiling)
			}
		})
	}
}
