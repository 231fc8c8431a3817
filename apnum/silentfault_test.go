package apnum_test

import (
	"context"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
	"github.com/bigspill/bigspill/storage/storagetest"
)

// TestSilentFaults damages each successive transfer in each way that a disk does not
// report. A damaged read must be mended, and a damaged write mended or reported.
func TestSilentFaults(t *testing.T) {
	a, b := powerOfThree(16000), new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 64*300), big.NewInt(1))
	product, word := new(big.Int).Mul(a, b), big.NewInt(1000003)
	type work func(eng *apnum.Engine, x, y apnum.Int) apnum.Int
	for name, c := range map[string]struct {
		work work
		want *big.Int
	}{
		"sum":        {func(_ *apnum.Engine, x, y apnum.Int) apnum.Int { return x.Add(y) }, new(big.Int).Add(a, b)},
		"difference": {func(_ *apnum.Engine, x, y apnum.Int) apnum.Int { return y.Sub(x) }, new(big.Int).Sub(b, a)},
		"shifts":     {func(_ *apnum.Engine, x, _ apnum.Int) apnum.Int { return x.Lsh(777).Rsh(5) }, new(big.Int).Lsh(a, 772)},
		"bits":       {func(_ *apnum.Engine, x, y apnum.Int) apnum.Int { return x.Xor(y) }, new(big.Int).Xor(a, b)},
		"residue":    {func(eng *apnum.Engine, _, y apnum.Int) apnum.Int { return y.Mod(eng.IntFromBig(word)) }, new(big.Int).Mod(b, word)},
		"by a word":  {func(eng *apnum.Engine, x, _ apnum.Int) apnum.Int { return x.Mul(eng.IntFromBig(word)) }, new(big.Int).Mul(a, word)},
		"product":    {func(_ *apnum.Engine, x, y apnum.Int) apnum.Int { return x.Mul(y) }, product},
		"short":      {func(_ *apnum.Engine, x, y apnum.Int) apnum.Int { return x.MulShift(y, 64*350).Rsh(64) }, new(big.Int).Rsh(product, 64*351)},
		"quotient":   {func(_ *apnum.Engine, x, y apnum.Int) apnum.Int { return x.Quo(y) }, new(big.Int).Quo(a, b)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sweepSilentFaults(t, func(eng *apnum.Engine) error {
				got, err := c.work(eng, eng.IntFromBig(a), eng.IntFromBig(b)).Big()
				if err == nil && got.Cmp(c.want) != 0 {
					err = errors.New("a wrong answer")
				}
				return err
			})
		})
	}
}

func sweepSilentFaults(t *testing.T, work func(*apnum.Engine) error) {
	stride := 1
	if testing.Short() {
		stride = 7
	}
	cfg := config.Config{Ramsize: 8 << 20, NProcessors: 1, Scratch: t.TempDir()}
	cfg.Memorythreshold, cfg.Blocksize, cfg.Maxblocksize, cfg.Nttthreshold = 40, 512, 2048, 16
	injected, reported := 0, 0
	for _, fault := range storagetest.SilentFaults() {
		for n := 0; ; n += min(1+n/3, stride) {
			fsys := storagetest.New(fault, n)
			eng := must(apnum.Open(context.Background(), cfg, apnum.WithFS(fsys)))
			err := work(eng)
			check(t, eng.Close())
			fsys.Close()
			mustMend := !fsys.Struck() || fault == storagetest.FlippedRead || fault == storagetest.MisplacedRead
			if err != nil && (mustMend || !errors.Is(err, storage.ErrScratchDamaged) || !strings.Contains(err.Error(), cfg.Scratch)) {
				t.Fatalf("%s at transfer %d: %v", fault, n, err)
			}
			if !fsys.Struck() {
				break
			}
			if injected++; err != nil {
				reported++
			}
		}
	}
	if t.Logf("%d faults injected, %d reported", injected, reported); reported == 0 {
		t.Error("no damage was reported")
	}
}

func TestOverwritingScratchNeverChangesAResult(t *testing.T) {
	for _, direct := range []bool{false, true} {
		eng := openEngine(t, func(cfg *config.Config) { cfg.Memorythreshold, cfg.Directio = 1000, direct })
		x := eng.Int(1).Lsh(640_000).Sub(eng.Int(1))
		if x.Err() != nil && direct {
			t.Skip(x.Err())
		}
		for _, path := range must(filepath.Glob(filepath.Join(eng.Config().Scratch, "*.[0-9]"))) {
			file := must(os.OpenFile(path, os.O_WRONLY, 0))
			for off := int64(8192); off < must(file.Stat()).Size(); off += 65536 {
				must(file.WriteAt(make([]byte, 4096), off))
			}
			check(t, file.Close())
		}
		_, byMapping := x.ModWord(1000003)
		_, byReading := x.Text(10)
		for _, err := range []error{byMapping, byReading, x.Add(x).Err(), x.Sqr().Err()} {
			if !errors.Is(err, apnum.ErrCorrupt) {
				t.Errorf("Directio %v: got %v", direct, err)
			}
		}
	}
}
