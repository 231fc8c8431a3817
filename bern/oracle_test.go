package bern

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
	"pgregory.net/rapid"
)

const oracleLimit = 2000

// oracle lists B_0 to B_oracleLimit, from the recurrence of Brent and Harvey for
// the tangent numbers: |B_2n| = 2n·T_n/(4^n·(4^n − 1)).
var oracle = sync.OnceValue(func() []*big.Rat {
	const n = oracleLimit / 2
	tangent := []*big.Int{nil, big.NewInt(1)}
	for i := int64(2); i <= n; i++ {
		tangent = append(tangent, new(big.Int).Mul(tangent[i-1], big.NewInt(i-1)))
	}
	var term, factor big.Int
	for i := int64(2); i <= n; i++ {
		for j := i; j <= n; j++ {
			term.Mul(tangent[j-1], factor.SetInt64(j-i))
			tangent[j].Add(tangent[j].Mul(tangent[j], factor.SetInt64(j-i+2)), &term)
		}
	}
	list := []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 2)}
	for i := int64(1); i <= n; i++ {
		power := new(big.Int).Lsh(big.NewInt(1), uint(2*i))
		den := new(big.Int).Mul(power, new(big.Int).Sub(power, big.NewInt(1)))
		list = append(list, new(big.Rat).SetFrac(term.Mul(tangent[i], big.NewInt(2*i*(i%2*2-1))), den), new(big.Rat))
	}
	return list[:oracleLimit+1]
})

// A referenceRow maps the headings of a reference table to one row's fields.
type referenceRow map[string]string

func (r referenceRow) k() int64 {
	k, _ := strconv.ParseInt(r["k"], 10, 64)
	return k
}

func referenceRows(t testing.TB, name string) (rows []referenceRow) {
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	for _, line := range lines[1:] {
		row := referenceRow{}
		for i, field := range strings.Split(line, "\t") {
			row[strings.Split(lines[0], "\t")[i]] = field
		}
		rows = append(rows, row)
	}
	return rows
}

func (r referenceRow) expect(t testing.TB, b apnum.Rat, err error) {
	t.Helper()
	hash := sha256.New()
	if err == nil {
		err = b.WriteText(hash, 10)
	}
	hash.Write([]byte("\n"))
	if got := fmt.Sprintf("%x", hash.Sum(nil)); got != r["sha256"] || err != nil {
		t.Fatalf("B_%d has SHA-256 %s, error %v; want %s", r.k(), got, err, r["sha256"])
	}
}

// expectOracle compares the parts, so a fraction that is not in lowest terms fails.
func expectOracle(t rapid.TB, k int64, b apnum.Rat, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("B_%d: %v", k, err)
	}
	got, err := b.Big()
	if want := oracle()[k]; err != nil || got.Num().Cmp(want.Num()) != 0 || got.Denom().Cmp(want.Denom()) != 0 {
		t.Fatalf("B_%d = %.50s…, %v; want %.50s…", k, got, err, want)
	}
	b.Release()
}

type cleaner interface {
	rapid.TB
	Cleanup(func())
	Context() context.Context
}

func openEngine(t cleaner, cfg config.Config, opts ...apnum.Option) *apnum.Engine {
	eng, err := apnum.Open(t.Context(), cfg, opts...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := eng.Close(); err != nil {
			t.Error(err)
		}
	})
	return eng
}

func roomy(t testing.TB) config.Config { return config.Config{Ramsize: 1 << 30, Scratch: t.TempDir()} }

// drawConfig draws settings under which even short numbers may go to disk.
func drawConfig(t *rapid.T, scratch string) config.Config {
	return config.Config{
		Ramsize:         config.PromisedRamsize,
		Scratch:         scratch,
		Kernel:          rapid.SampledFrom(config.Kernels()).Draw(t, "kernel"),
		NProcessors:     rapid.Int64Range(1, 4).Draw(t, "threads"),
		Memorythreshold: rapid.SampledFrom([]int64{0, 16, 100}).Draw(t, "threshold"),
		Maxblocksize:    rapid.SampledFrom([]int64{0, 4096}).Draw(t, "workspace"),
	}
}

// routes lists the options that lead to different code.
var routes = map[string][]Option{
	"auto":         nil,
	"zeta":         {WithMethod(MethodZeta)},
	"multimodular": {WithMethod(MethodMultimodular)},
	"gcd":          {WithMethod(MethodMultimodular), WithCRT(CRTGCD)},
}
