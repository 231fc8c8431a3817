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
	"github.com/bigspill/bigspill/storage/storagetest"
)

// A trial is a run of some work with one fault in the file system. The work
// replaces the file at path, or fails and leaves it as it was.
type trial struct {
	t    *testing.T
	eng  *apnum.Engine
	path string
	lost bool // the fault took the whole disk away
}

// sweepFaults repeats work with each successive operation failing in each way.
// The file must end up holding want, or its earlier number if work fails.
func sweepFaults(t *testing.T, blocksize int64, want string, work func(trial) error) {
	t.Parallel()
	stride := 1
	if testing.Short() {
		stride = 17
	}
	cfg := config.Config{Ramsize: 8 << 20, NProcessors: 2, Scratch: t.TempDir()}
	cfg.Memorythreshold, cfg.Blocksize, cfg.Maxblocksize, cfg.Nttthreshold = 40, blocksize, 1024, 16
	path := filepath.Join(t.TempDir(), "x.spill")
	earlier := must(os.ReadFile("testdata/v1/rat.spill"))
	injected := 0
	for _, fault := range storagetest.Faults() {
		for n, struck := 0, true; struck; n += stride {
			check(t, os.WriteFile(path, earlier, 0o600))
			fsys := storagetest.New(fault, n)
			eng := must(apnum.Open(context.Background(), cfg, apnum.WithFS(fsys)))
			err := work(trial{t, eng, path, fault == storagetest.PowerCut})
			_ = eng.Close()
			fsys.Close()
			if struck = fsys.Struck(); struck {
				injected++
			}

			holds := want
			if err != nil {
				holds = "-691/2730"
				if !struck || strings.Contains(err.Error(), "internal error") || fault == storagetest.NoSpace && !errors.Is(err, apnum.ErrNoSpace) {
					t.Fatalf("%s at operation %d: %v", fault, n, err)
				}
			}
			afterwards := must(apnum.Open(context.Background(), cfg))
			wantNumber(t, "the file", holds)(afterwards.Load(path))
			if fault == storagetest.PowerCut { // only the next run can clean up
				must(afterwards.Store().Create(path)).Discard()
			}
			check(t, afterwards.Close())
			if left := append(must(os.ReadDir(cfg.Scratch)), must(os.ReadDir(filepath.Dir(path)))...); len(left) != 1 {
				t.Fatalf("%s at operation %d leaves %v", fault, n, left)
			}
		}
	}
	t.Logf("%d faults injected", injected)
}

func powerOfThree(n int64) *big.Int { return new(big.Int).Exp(big.NewInt(3), big.NewInt(n), nil) }

func TestFaultsInADiskProduct(t *testing.T) {
	a, b := powerOfThree(9000), powerOfThree(8000)
	sweepFaults(t, 128, powerOfThree(17000).String(), func(r trial) error {
		return r.eng.IntFromBig(a).Mul(r.eng.IntFromBig(b)).Save(r.path)
	})
}

func TestFaultsInAConversion(t *testing.T) {
	text := powerOfThree(1800).String()
	sweepFaults(t, 32, text, func(r trial) error {
		hex, err := r.eng.ParseInt(text, 10).Text(16)
		if err != nil {
			return err
		}
		x := r.eng.ParseInt(hex, 16)
		if back, err := x.Text(10); err != nil {
			return err
		} else if back != text {
			r.t.Fatal("the text changed")
		}
		return x.Save(r.path)
	})
}

func TestFaultsInASwap(t *testing.T) {
	a := powerOfThree(21000) // long enough for a file of its own
	sweepFaults(t, 8, a.String(), func(r trial) error {
		x := r.eng.IntFromBig(a)
		if err := x.Err(); err != nil {
			return err
		}
		err := x.SwapTo(r.path)
		if err != nil && !r.lost {
			wantInt(r.t, "the number after a failed SwapTo", x, a)
		}
		if err != nil {
			return err
		}
		// The sweep finds the file intact if SwapFrom fails. Otherwise we put it back.
		saved := must(os.ReadFile(r.path))
		back, err := r.eng.SwapFrom(r.path)
		if err != nil {
			return nil
		}
		if z, err := back.(apnum.Int).Big(); err == nil && z.Cmp(a) != 0 {
			r.t.Fatal("the number changed")
		}
		return os.WriteFile(r.path, saved, 0o600)
	})
}
