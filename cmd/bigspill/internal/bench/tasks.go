package bench

import (
	"cmp"
	"io"
	"math/bits"
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/bigspill/bigspill/apnum"
)

// Results are checked modulo this prime, which the library's own checks do not
// use. Residues take one pass over a number and no multiplication.
const prime = 1<<63 - 25

// mulAdd returns a·b + c modulo the prime.
func mulAdd(a, b, c uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	lo, carry := bits.Add64(lo, c, 0)
	return bits.Rem64(hi+carry, lo, prime)
}

func residues(numbers ...apnum.Int) (r []uint64, err error) {
	r = make([]uint64, len(numbers))
	for i := 0; i < len(r) && err == nil; i++ {
		r[i], err = numbers[i].ModWord(prime)
	}
	return r, err
}

type product struct{ x, y, z apnum.Int }

func (p *product) release() { p.z.Release() }

func (p *product) run() error {
	p.z = p.x.Mul(p.y)
	return p.z.Err()
}

func (p *product) check() (bool, error) {
	r, err := residues(p.x, p.y, p.z)
	return mulAdd(r[0], r[1], 0) == r[2], err
}

type division struct{ x, y, q, r apnum.Int }

func (d *division) release() {
	d.q.Release()
	d.r.Release()
}

func (d *division) run() error {
	d.q, d.r = d.x.QuoRem(d.y)
	return d.q.Err()
}

func (d *division) check() (bool, error) {
	r, err := residues(d.q, d.y, d.r, d.x)
	sign, signErr := d.r.Sign()
	order, orderErr := d.r.Cmp(d.y)
	return mulAdd(r[0], r[1], r[2]) == r[3] && sign >= 0 && order < 0, cmp.Or(err, signErr, orderErr)
}

type gcd struct{ x, y, g apnum.Int }

func (g *gcd) release() { g.g.Release() }

func (g *gcd) run() error {
	g.g = g.x.GCD(g.y)
	return g.g.Err()
}

// check relies on this: a common divisor of the form u·x + v·y is the greatest.
func (g *gcd) check() (bool, error) {
	_, u, v := g.x.ExtendedGCD(g.y)
	r, err := residues(u, g.x, v, g.y, g.g)
	rest, restErr := g.x.Mod(g.g).Add(g.y.Mod(g.g)).Sign()
	return mulAdd(r[0], r[1], mulAdd(r[2], r[3], 0)) == r[4] && rest == 0, cmp.Or(err, restErr)
}

// A printing keeps only a hash of its digits, which costs next to no time.
type printing struct {
	x    apnum.Int
	hash xxh3.Hasher
}

func (p *printing) release()   { p.hash.Reset() }
func (p *printing) run() error { return p.x.WriteText(&p.hash, 10) }

// check prints once more, to the same hash and to a residue.
func (p *printing) check() (bool, error) {
	var again xxh3.Hasher
	var digits decimalResidue
	err := p.x.WriteText(io.MultiWriter(&again, &digits), 10)
	want, wantErr := p.x.ModWord(prime)
	return again.Sum64() == p.hash.Sum64() && uint64(digits) == want, cmp.Or(err, wantErr)
}

// A decimalResidue is the value, modulo the prime, of the digits written to it.
type decimalResidue uint64

func (r *decimalResidue) Write(text []byte) (int, error) {
	for digits := range slices.Chunk(text, 19) {
		value, scale := uint64(0), uint64(1)
		for _, digit := range digits {
			value, scale = 10*value+uint64(digit-'0'), 10*scale
		}
		*r = decimalResidue(mulAdd(uint64(*r), scale, value))
	}
	return len(text), nil
}
