package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bigspill/bigspill/config"
)

// probe feeds a Set residues at the very ends of their ranges, which whole
// products almost never reach, and checks the results against plain arithmetic.
type probe struct {
	*testing.T
	*Set
	m            Modulus
	i            uint64 // √−1
	random       *rand.Rand
	narrow, wide span
}

// span is a range of residues in units of p.
type span struct{ lo, hi float64 }

func eachProbe(t *testing.T, test func(p *probe)) {
	ranges := map[config.Kernel][2]span{
		config.KernelAVX2:    {{-2, 2}, {-4.6, 4.6}},
		config.KernelAVX512F: {{-2, 2}, {-4.6, 4.6}},
		config.KernelNEON:    {{-2, 2}, {-4.6, 4.6}},
		config.KernelAVX512:  {{0, 2}, {0, 4}},
		config.KernelGeneric: {{0, 2}, {0, 250}},
	}
	for _, k := range config.Kernels() {
		t.Run(string(k), func(t *testing.T) {
			for _, prime := range []uint64{4095<<38 + 1, 4032<<38 + 1} {
				p := &probe{T: t, Set: For(k), m: Modulus{P: prime}, random: rand.New(rand.NewPCG(prime, 0)), narrow: ranges[k][0], wide: ranges[k][1]}
				for g := uint64(2); p.m.Mul(p.i, p.i) != prime-1; g++ {
					p.i = p.m.Pow(g, prime/4)
				}
				p.m = p.NewModulus(prime, p.i)
				for range 20 {
					test(p)
				}
			}
		})
	}
}

// draw returns integers that are mostly just inside the ends of s.
func (p *probe) draw(n int, s span) []int64 {
	lo, hi := int64(s.lo*float64(p.m.P)), int64(s.hi*float64(p.m.P))
	values := make([]int64, n)
	for j := range values {
		inset := 1 + p.random.Int64N(1<<p.random.IntN(46))
		values[j] = [...]int64{lo + inset, hi - inset, hi - inset, lo + p.random.Int64N(hi-lo)}[p.random.IntN(4)]
	}
	return values
}

func (p *probe) residues(s span, n int) []uint64 {
	words := make([]uint64, n)
	for j, v := range p.draw(n, s) {
		if words[j] = uint64(v); p.Radix == 0 {
			words[j] = math.Float64bits(float64(v))
		}
	}
	return words
}

// constants returns plain integers near ±p/2, or if the kernel is unsigned, near 0 and p.
func (p *probe) constants(n int) []uint64 {
	s := span{0, 1}
	if p.Radix == 0 {
		s = span{-0.5, 0.5}
	}
	values := make([]uint64, n)
	for j, v := range p.draw(n, s) {
		values[j] = p.m.Mul(p.mod(v), p.radixInverse())
	}
	return values
}

func (p *probe) radixInverse() uint64 { return p.m.Invert(p.m.Pow(2, uint64(p.Radix))) }

func (p *probe) mod(v int64) uint64 { return uint64(v%int64(p.m.P)+int64(p.m.P)) % p.m.P }

func (p *probe) integer(word uint64) int64 {
	if p.Radix == 0 {
		return int64(math.Float64frombits(word))
	}
	return int64(word)
}

func (p *probe) values(words []uint64) []uint64 {
	values := make([]uint64, len(words))
	for j, word := range words {
		values[j] = p.mod(p.integer(word))
	}
	return values
}

func (p *probe) expect(name string, got, want []uint64, s span) {
	p.Helper()
	for j, word := range got {
		v := p.integer(word)
		if size := float64(v) / float64(p.m.P); p.mod(v) != want[j] || size < s.lo || size > s.hi {
			p.Fatalf("%s: residue %d is %d, or %.3f p; want %d within %v", name, j, v, size, want[j], s)
		}
	}
}

// grown is the range after a forward step. Only the generic one keeps growing.
func (p *probe) grown() span {
	if p.Lanes == 1 {
		return span{0, p.wide.hi + 6}
	}
	return p.wide
}

func (p *probe) table(twiddles ...uint64) []uint64 {
	table := make([]uint64, 3*Pitch)
	for j, w := range twiddles {
		for plane := range 3 {
			table[plane*Pitch+j] = p.Encode(&p.m, p.m.Pow(w, uint64(plane+1)))
		}
	}
	return table
}

// childConstants returns w, −w, iw and −iw.
func (p *probe) childConstants(w, i uint64) []uint64 {
	iw := p.m.Mul(i, w)
	return []uint64{w, p.m.P - w, iw, p.m.P - iw}
}

// split reduces the polynomial x modulo t^(len(x)/len(roots)) − c for each root c.
// Transposed, it takes the sum of the powers of each root instead.
func (p *probe) split(x, roots []uint64, transposed bool) []uint64 {
	width, z := len(x)/len(roots), make([]uint64, len(x))
	for child, c := range roots {
		for power := range roots {
			from, to, weight := power*width, child*width, p.m.Pow(c, uint64(power))
			if transposed {
				from, to = to, from
			}
			for j := range width {
				z[to+j] = (z[to+j] + p.m.Mul(x[from+j], weight)) % p.m.P
			}
		}
	}
	return z
}

func TestStepsAtTheEndsOfTheirRanges(t *testing.T) {
	eachProbe(t, func(p *probe) {

		m, w := &p.m, p.constants(1)[0]
		table, two := p.table(w), []uint64{w, m.P - w}
		run := func(name string, x []uint64, want []uint64, s span, step func(x []uint64)) {
			x = slices.Clone(x)
			step(x)
			p.expect(name, x, want, s)
		}
		for _, width := range []int{p.Lanes, 7 * p.Lanes} { // so that every unrolled loop runs
			x := p.residues(p.wide, 2*width)
			run("Forward2", x, p.split(p.values(x), two, false), p.grown(), func(x []uint64) { p.Forward2(m, x, width, width, table[0]) })
			x = p.residues(p.narrow, 2*width)
			run("Inverse2", x, p.split(p.values(x), two, true), p.narrow, func(x []uint64) { p.Inverse2(m, x, width, width, table[0]) })

			x = append(x, make([]uint64, 2*width)...)
			run("Spread4", x, p.split(p.values(x), p.childConstants(1, p.i), false), p.wide, func(x []uint64) { p.Spread4(m, x, width, width) })
			x = p.residues(p.wide, 4*width)
			want := p.split(p.values(x), p.childConstants(w, p.i), false)
			run("Forward4", x, want, p.grown(), func(x []uint64) { p.Forward4(m, x, width, width, table) })
			run("ForwardStrip", x, want, p.grown(), func(x []uint64) { p.ForwardStrip(m, x, width, width, table, nil, x) })
			x = p.residues(p.narrow, 4*width)
			want = p.split(p.values(x), p.childConstants(w, m.P-p.i), true)
			run("Inverse4", x, want, p.narrow, func(x []uint64) { p.Inverse4(m, x, width, width, table) })
			run("InverseStrip", x, want, p.narrow, func(x []uint64) { p.InverseStrip(m, x, width, width, table, x, nil) })
		}
	})
}

// TestLeafProductsAtTheEndsOfTheirRanges knows the private order: coefficient u of
// node j in a group is word u·Lanes + j.
func TestLeafProductsAtTheEndsOfTheirRanges(t *testing.T) {
	eachProbe(t, func(p *probe) {
		// What reduces to ±p/2 is the worst for a kernel with signed residues.
		s := p.wide
		if p.Radix == 0 {
			s = []span{p.wide, {-4.5, 4.5}, {0.49, 0.5}}[p.random.IntN(3)]
		}
		for _, leaf := range p.Leaves {
			n, twiddles := 4*leaf.Size*p.Lanes, p.constants(p.Lanes)
			x, y, want := p.residues(s, n), p.residues(s, n), make([]uint64, n)
			a, b, unit := p.values(x), p.values(y), p.radixInverse()
			for node, w := range twiddles {
				for child, c := range p.childConstants(w, p.i) {
					at := func(u int) int { return (child*leaf.Size+u%leaf.Size)*p.Lanes + node }
					for j := range leaf.Size * leaf.Size {
						u, v := j/leaf.Size, j%leaf.Size
						term := p.m.Mul(p.m.Mul(a[at(u)], b[at(v)]), unit)
						if u+v >= leaf.Size {
							term = p.m.Mul(term, c)
						}
						want[at(u+v)] = (want[at(u+v)] + term) % p.m.P
					}
				}
			}
			leaf.Multiply(&p.m, x, x, y, p.table(twiddles...))
			p.expect("Multiply", x, want, p.narrow)
		}
	})
}

func TestPackReadsEachCoefficient(t *testing.T) {
	eachProbe(t, func(p *probe) {
		const n = 5 * Granule
		for _, f := range p.Formats {
			src, number := make([]uint64, n/8*f.Bytes), new(big.Int)
			for j := range slices.Backward(src) {
				src[j] = [...]uint64{0, math.MaxUint64, math.MaxUint64, p.random.Uint64()}[p.random.IntN(4)]
				number.Lsh(number, 64).Or(number, new(big.Int).SetUint64(src[j]))
			}
			z, want := make([]uint64, n), make([]uint64, n)
			for j := range want {
				c := new(big.Int)
				number.QuoRem(number, new(big.Int).Lsh(big.NewInt(1), uint(8*f.Bytes)), c)
				want[j] = p.m.Mul(c.Mod(c, new(big.Int).SetUint64(p.m.P)).Uint64(), p.radixInverse())
			}
			f.Pack(&p.m, z, src)
			p.expect("Pack", z, want, p.narrow)
		}
	})
}

func TestCompressionKeepsResidues(t *testing.T) {
	eachProbe(t, func(p *probe) {
		x, compressed, z := p.residues(p.wide, 2*Group), make([]uint64, 2*GroupWords), make([]uint64, 2*Group)
		p.Compress(&p.m, compressed, x)
		p.Expand(&p.m, z, compressed)
		p.expect("Expand", z, p.values(x), p.narrow)
	})
}
