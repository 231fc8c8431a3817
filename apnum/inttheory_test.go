package apnum_test

import (
	"bytes"
	cryptorand "crypto/rand"
	"io"
	"math/big"
	"math/rand/v2"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
)

func TestJacobiAgreesWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		x, _, a, b := drawPair(t, eng, 80)
		b = new(big.Int).Or(b, big.NewInt(1))
		wantValue(t, "the symbol", big.Jacobi(a, b))(x.Jacobi(eng.IntFromBig(b)))
	})
}

func TestSmallJacobiSymbolsAndRoots(t *testing.T) {
	eng := openEngine(t, nil)
	for n := int64(-75); n < 300; n += 2 {
		m := big.NewInt(n)
		for a := int64(-20); a < max(n, 20); a++ {
			symbol := big.Jacobi(big.NewInt(a), m)
			wantValue(t, "the symbol", symbol)(eng.Int(a).Jacobi(eng.Int(n)))
			root, err := eng.Int(a).ModSqrt(eng.Int(n)).Int64()
			if err == nil && ((root*root-a)%n != 0 || 2*root > max(n, -n)) || m.ProbablyPrime(0) && (err == nil) != (symbol >= 0) {
				t.Fatalf("√%d mod %d = %d, %v", a, n, root, err)
			}
		}
	}
	wantInt(t, "√3 mod 2", eng.Int(3).ModSqrt(eng.Int(2)), big.NewInt(1))
	wantError(t, "an even denominator", errorOf(eng.Int(3).Jacobi(eng.Int(4))), apnum.ErrDomain)
	wantError(t, "a root modulo 0", eng.Int(3).ModSqrt(eng.Int(0)).Err(), apnum.ErrDivisionByZero)
}

func TestPrimesAgreeWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a := drawBig(t, 3, "a")
		if rapid.Bool().Draw(t, "near 2^64") {
			a.Add(a.Rem(a, big.NewInt(100)), new(big.Int).SetUint64(1<<64-1))
		}
		p := big.NewInt(2)
		if a.Sign() > 0 {
			for p.Add(a, big.NewInt(1)); !p.ProbablyPrime(2); {
				p.Add(p, big.NewInt(1))
			}
		}
		wantInt(t, "the next prime", eng.IntFromBig(a).NextPrime(), p)
		for _, n := range []*big.Int{a, p, new(big.Int).Mul(p, p), new(big.Int).Neg(p)} {
			wantValue(t, "primality", n.ProbablyPrime(2))(eng.IntFromBig(n).ProbablyPrime())
		}

		root := new(big.Int).Mod(drawBig(t, 3, "root"), p)
		if other := new(big.Int).Sub(p, root); other.Cmp(root) < 0 {
			root = other
		}
		wantInt(t, "the root", eng.IntFromBig(root).Sqr().ModSqrt(eng.IntFromBig(p)), root)
	})
}

func TestTheLucasTestRefusesStrongPseudoprimes(t *testing.T) {
	eng := openEngine(t, nil)
	one := eng.Int(1)
	// Composite Mersenne numbers of prime exponent, and Fermat numbers, all pass to base 2.
	for p, prime := range map[int64]bool{67: false, 89: true, 101: false, 103: false, 107: true, 137: false, 521: true, 1061: false} {
		wantValue(t, "a Mersenne number", prime)(one.Lsh(p).Sub(one).ProbablyPrime())
	}
	for _, n := range []apnum.Int{
		one.Lsh(64).Add(one), one.Lsh(128).Add(one), one.Lsh(1024).Add(one),
		eng.ParseInt("318665857834031151167461", 10), eng.ParseInt("3317044064679887385961981", 10),
	} {
		wantValue(t, n.String(), false)(n.ProbablyPrime())
	}
	p224 := one.Lsh(224).Sub(one.Lsh(96)).Add(one) // 2^96 divides p − 1
	wantInt(t, "a root", eng.Int(3).Pow(200).ModSqrt(p224), powerOfThree(100))
	wantError(t, "a square modulus", eng.Int(5).ModSqrt(p224.Sqr()).Err(), apnum.ErrDomain)
}

func TestFibonacciAndLucas(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		n := rapid.OneOf(rapid.Int64Range(-9, 9), rapid.Int64Range(-500, 500), rapid.Int64Range(5000, 20_000)).Draw(t, "n")
		f, next := big.NewInt(0), big.NewInt(1)
		for range n {
			f, next = next, f.Add(f, next)
		}
		for range -n {
			f, next = next.Sub(next, f), f
		}
		wantInt(t, "F(n)", eng.Fibonacci(n), f)
		wantInt(t, "L(n)", eng.Lucas(n), next.Sub(next.Lsh(next, 1), f))
	})
	wantError(t, "F(−2^63)", openEngine(t, nil).Fibonacci(-1<<63).Err(), apnum.ErrTooLarge)
	wantError(t, "L(2^58)", openEngine(t, nil).Lucas(1<<58).Err(), apnum.ErrNoSpace)
}

func TestValuation(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		p := rapid.SampledFrom([]*big.Int{big.NewInt(2), big.NewInt(3), big.NewInt(8), big.NewInt(10), powerOfThree(50)}).Draw(t, "p")
		a, want := drawBig(t, 30, "a"), rapid.Int64Range(0, 140).Draw(t, "k")
		x := eng.IntFromBig(a).Mul(eng.IntFromBig(p).Pow(uint64(want)))
		if a.Sign() == 0 {
			a, x, want = big.NewInt(1), eng.Int(1), 0
		}
		for r := new(big.Int); ; want++ {
			if a.QuoRem(a, p, r); r.Sign() != 0 {
				break
			}
		}
		wantValue(t, "the valuation", want)(x.Valuation(eng.IntFromBig(p)))
	})
	eng := openEngine(t, nil)
	wantError(t, "of 0", errorOf(eng.Int(0).Valuation(eng.Int(3))), apnum.ErrDomain)
	wantError(t, "at 1", errorOf(eng.Int(3).Valuation(eng.Int(1))), apnum.ErrDomain)
}

func TestBytesAgreeWithBig(t *testing.T) {
	withEngines(t, func(t *rapid.T, eng *apnum.Engine) {
		a := drawBig(t, rapid.SampledFrom([]int{4, 4, 40, 9000}).Draw(t, "limbs"), "a")
		x, abs := eng.IntFromBig(a), new(big.Int).Abs(a)
		padded := a.FillBytes(make([]byte, len(a.Bytes())+rapid.IntRange(0, 9).Draw(t, "zeros")))
		wantInt(t, "from bytes", eng.IntFromBytes(padded), abs)
		wantInt(t, "from a stream", eng.ReadIntBytes(iotest.HalfReader(bytes.NewReader(padded))), abs)
		var written bytes.Buffer
		filled := bytes.Repeat([]byte{7}, len(padded))
		if x.WriteBytes(&written) != nil || x.FillBytes(filled) != nil || !bytes.Equal(filled, padded) ||
			!bytes.Equal(written.Bytes(), a.Bytes()) || !bytes.Equal(must(x.Bytes()), a.Bytes()) {
			t.Fatal("the bytes differ")
		}
		if a.Sign() != 0 {
			seed := [32]byte{rapid.Byte().Draw(t, "seed")}
			wantInt(t, "a random number", eng.RandomBelow(x.Abs(), rand.NewChaCha8(seed)), must(cryptorand.Int(rand.NewChaCha8(seed), abs)))
		}
	})
}

func TestBadSourcesOfBytes(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Ramsize = 8 << 20 })
	bound := eng.Int(1000)
	wantError(t, "too few bytes to fill", bound.FillBytes(make([]byte, 1)), apnum.ErrTooLarge)
	wantError(t, "a short source", eng.RandomBelow(bound, bytes.NewReader([]byte{1})).Err(), io.ErrUnexpectedEOF)
	wantError(t, "a bound of 0", eng.RandomBelow(eng.Int(0), cryptorand.Reader).Err(), apnum.ErrDomain)
	wantError(t, "a failing reader", eng.ReadIntBytes(iotest.ErrReader(io.ErrClosedPipe)).Err(), io.ErrClosedPipe)
	if eng.RandomBelow(bound, bytes.NewReader(bytes.Repeat([]byte{255}, 1000))).Err() == nil {
		t.Error("a constant source gave a number")
	}
}
