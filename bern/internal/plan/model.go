package plan

import (
	"math"
	"sort"

	"github.com/bigspill/bigspill/bern/internal/modp"
	"github.com/bigspill/bigspill/config"
)

// A Model estimates costs, in seconds of one core, for one engine's settings.
// Its constants only steer the choice of a plan and the estimates that users see.
type Model struct {
	speeds
	sequence Sequence
	disk     disk
	fourier  bool // whether short products are made in doubles

	// How much slower than the constants this machine is.
	ResidueScale, ProductScale float64
}

// speeds describes one kernel.
type speeds struct {
	smallRate, largeRate, wideRate float64 // terms of a residue per second
	squareRate                     float64 // the same modulo p²
	sliceRate, sliceSetUp          float64 // the same by bit slices, and seconds before they start
	sliceBound                     float64 // on the primes that can have them
	slicePerBit                    float64 // how much longer they take for each bit of a prime from 29 to 33
	combRate, thirdsRate           float64 // terms per second by combs and by thirds, or 0 if there are none
	thirdsBound                    float64 // on the primes that can have thirds
	transform                      float64 // seconds of a product per word and level
}

var kernelSpeeds = map[config.Kernel]speeds{
	config.KernelAVX512:  {smallRate: 205e9, largeRate: 205e9, wideRate: 170e9, squareRate: 76e9, sliceRate: 745e9, sliceSetUp: 43e-6, sliceBound: modp.MaxPrime, thirdsRate: 440e9, thirdsBound: 1 << 36, transform: 2.4e-9},
	config.KernelAVX2:    {smallRate: 55e9, largeRate: 100e9, wideRate: 50e9, squareRate: 44e9, sliceRate: 265e9, sliceSetUp: 70e-6, sliceBound: 1 << 35, slicePerBit: 0.09, combRate: 77e9, thirdsRate: 115e9, thirdsBound: 1 << 30, transform: 4.7e-9},
	config.KernelNEON:    {smallRate: 20e9, largeRate: 17e9, wideRate: 17e9, squareRate: 7e9, sliceRate: 110e9, sliceSetUp: 70e-6, sliceBound: 1 << 40, transform: 10e-9}, // from counts of instructions
	config.KernelGeneric: {smallRate: 8e9, largeRate: 17e9, wideRate: 17e9, squareRate: 7e9, sliceRate: 30e9, sliceSetUp: 60e-6, sliceBound: modp.MaxPrime, transform: 30e-9},
}

// NewModel returns the model for resolved settings.
func (s Sequence) NewModel(cfg config.Config) *Model {
	if cfg.Kernel == config.KernelAVX512F { // most of its residues are those of AVX2
		cfg.Kernel = config.KernelAVX2
	}
	m := &Model{speeds: kernelSpeeds[cfg.Kernel], sequence: s, fourier: cfg.Multiply != config.MultiplyNTT, ResidueScale: 1, ProductScale: 1}
	if s == Euler { // which has only the buckets, in plain Go
		rate := kernelSpeeds[config.KernelGeneric].smallRate
		m.smallRate, m.largeRate, m.wideRate, m.sliceBound, m.thirdsBound = rate, rate, rate, 0, 0
	}
	if cfg.Multiply == config.MultiplySSA {
		m.transform, m.fourier = kernelSpeeds[config.KernelGeneric].transform, false
	}
	return m
}

// The seconds that a residue takes before its first term.
const lookupSetUp, combSetUp, tileSetUp = 2e-6, 5e-6, 55e-6

// Residue returns the cost of one residue at a prime near p that has neither bit slices nor thirds.
func (m *Model) Residue(p float64) float64 {
	terms := p / 2
	if p >= 1<<30 {
		return m.ResidueScale * terms / m.wideRate
	}
	return m.ResidueScale * min(lookupSetUp+terms/m.smallRate, tileSetUp+terms/m.largeRate)
}

// ResidueSliced returns the cost of one residue at a prime near p that has bit slices.
func (m *Model) ResidueSliced(p float64) float64 {
	if p >= m.sliceBound {
		return m.Residue(p)
	}
	longer := 1 + m.slicePerBit*min(max(math.Log2(p)-29, 0), 4)
	seconds := m.sliceSetUp + longer*p/2/m.sliceRate
	if p < 1<<24 && m.combRate > 0 {
		seconds = min(seconds, combSetUp+p/2/m.combRate)
	}
	return min(m.Residue(p), m.ResidueScale*seconds)
}

// withThirds lowers the cost at a prime near p to that of thirds, if those are cheaper.
func (m *Model) withThirds(p, cost float64) float64 {
	if p >= m.thirdsBound {
		return cost
	}
	rate := m.thirdsRate
	if p >= 1<<30 {
		rate *= m.wideRate / m.largeRate
	}
	return min(cost, m.ResidueScale*(lookupSetUp+p/2/rate))
}

// ResidueAt returns the cost of B_k modulo the prime p.
func (m *Model) ResidueAt(k, p uint64) float64 {
	cost := m.Residue(float64(p))
	if modp.CanSlice(k, p) {
		cost = m.ResidueSliced(float64(p))
	}
	if modp.HasThirds(k, p) {
		return m.withThirds(float64(p), cost)
	}
	return cost
}

// averages returns the mean costs for an index, of the primes that have bit slices and of
// the others. If 3 divides k − 1, half of all primes have thirds, and a fifth of the former.
func (m *Model) averages(k int64) (sliced, unsliced func(p float64) float64) {
	if k%3 != 1 {
		return m.ResidueSliced, m.Residue
	}
	mix := func(cost func(float64) float64, share float64) func(float64) float64 {
		return func(p float64) float64 {
			c := cost(p)
			return c + share*(m.withThirds(p, c)-c)
		}
	}
	rest := modp.UnslicedShare(uint64(k))
	return mix(m.ResidueSliced, 0.2), mix(m.Residue, (0.5-0.2*(1-rest))/rest)
}

// ResidueSquared returns the cost of one residue at the square of a prime near p.
func (m *Model) ResidueSquared(p float64) float64 {
	const setUp = 110e-6
	return m.ResidueScale * (setUp + p/2/m.squareRate)
}

// Residues returns the cost of a plan's residues at the primes below bound.
func (m *Model) Residues(p *Plan, bound uint64) float64 {
	squares, thin, share := min(bound, p.SquareBound), bound, m.unslicedShare(p)
	sliced, unsliced := m.averages(p.K)
	if p.ThinShare > 0 {
		thin = min(bound, p.ThinFrom)
	}
	total := overPrimes(0, squares, m.ResidueSquared) + (1-share)*overPrimes(squares, bound, sliced)
	if share > 0 {
		total += share * overPrimes(squares, thin, unsliced)
	}
	return total
}

// unslicedShare returns the share of a plan's primes that cost more for want of bit slices.
func (m *Model) unslicedShare(p *Plan) float64 {
	if top := float64(p.PrimeBound); p.ThinShare > 0 || m.ResidueSliced(top) == m.Residue(top) && p.K%3 != 1 {
		return p.ThinShare
	}
	return modp.UnslicedShare(uint64(p.K))
}

// overPrimes estimates the sum of a cost over the primes from lo up to hi.
func overPrimes(lo, hi uint64, cost func(p float64) float64) (total float64) {
	const slices = 12
	width := float64(hi-lo) / slices
	for p := float64(lo) + width/2; p < float64(hi); p += width {
		total += cost(p) * width / math.Log(p+3)
	}
	return total
}

// WithShare is [Sequence.WithShare], with squares as far as they pay: up to
// the prime whose second digit costs as much as the first one of the largest.
// Primes without bit slices are taken up to that price too.
func (m *Model) WithShare(k, denominatorBits int64, share float64) Plan {
	p := m.sequence.WithShare(k, denominatorBits, share)
	sliced, unsliced := m.averages(k)
	pays := func(bound int) bool {
		q := float64(bound)
		return m.ResidueSquared(q)-sliced(q) < sliced(float64(p.PrimeBound)-q)
	}
	if m.sequence == Bernoulli && pays(0) {
		bound := sort.Search(int(min(p.PrimeBound/2, modp.MaxSquared)), func(bound int) bool { return !pays(bound) })
		p.TakeSquares(uint64(bound), denominatorBits)
	}
	if rest := m.unslicedShare(&p); rest > 0 && p.PrimeBound > leastThin {
		p.Thin(uint64(sort.Search(int(p.PrimeBound), func(from int) bool {
			q := float64(from)
			return unsliced(q) > sliced(q+(float64(p.PrimeBound)-q)/(1-rest))
		})), rest)
	}
	return p
}

// arithmetic returns the processor's cost of multiplying two numbers of that many bits.
func (m *Model) arithmetic(bits float64) float64 {
	const (
		call      = 0.7e-6
		karatsuba = 4e-9
		inStages  = 0.6 // how much longer a product takes that goes through the disk
	)
	words := bits/64 + 1
	seconds := m.transform * words * math.Log2(words+1000)
	if m.fourier { // it saves a quarter, and less as it outgrows the caches
		seconds *= min(0.75+words/6e5, 1)
	}
	if words < 4096 {
		seconds = min(seconds+4e-6, karatsuba*math.Pow(words, 1.585))
	}
	return m.ProductScale * (call + seconds*(1+inStages*min(m.disk.at(bits).product, 1)))
}

// Product returns the cost of multiplying two numbers of that many bits.
func (m *Model) Product(bits float64) float64 {
	return m.arithmetic(bits) + m.disk.price*m.disk.product(bits)
}

// Square returns the cost of squaring a number of that many bits.
func (m *Model) Square(bits float64) float64 {
	return 0.7*m.arithmetic(bits) + m.disk.price*m.disk.square(bits)
}

// A reciprocal takes two products of half its length at each of Newton's steps, and a
// quotient three more than a reciprocal of half its length.

func (m *Model) reciprocal(bits float64) float64 {
	return 1.75*m.arithmetic(bits) + 2*m.disk.price*(m.disk.product(bits/2)+m.disk.product(bits/4)+2*m.disk.product(bits/8))
}

func (m *Model) quotient(bits float64) float64 {
	return 2.4*m.arithmetic(bits) + m.disk.price*(3*m.disk.product(bits/2)+2*m.disk.product(bits/4)+4*m.disk.product(bits/8))
}

// Factor returns the cost of the Euler factor of a prime q.
func (m *Model) Factor(z Zeta, q float64) float64 {
	length, kept := float64(z.K)*math.Log2(q), z.TermBits(q)
	if q < float64(z.Split) {
		return 2*m.Square(length/2) + m.Product((length+float64(z.Precision))/2)
	}
	// The squarings of shorter and shorter exact powers cost as much as two of half the length.
	rounded := max(math.Log2(length/(kept+64)), 0)
	return rounded*m.Square(kept) + 2*m.Square(kept/2) + m.reciprocal(kept) + m.disk.price*m.disk.pass(kept)
}

// Euler returns the cost of the Euler factors of the primes from lo up to hi.
func (m *Model) Euler(z Zeta, lo, hi uint64) float64 {
	split := min(max(z.Split, lo), hi)
	return m.factors(z, lo, split, 4) + m.factors(z, split, hi, 16)
}

// factors integrates over slices of equal ratio.
func (m *Model) factors(z Zeta, lo, hi uint64, slices int) (total float64) {
	q := float64(max(lo, 2))
	if float64(hi) <= q {
		return 0
	}
	ratio := math.Pow(float64(hi)/q, 1/float64(slices))
	for range slices {
		middle := q * (1 + ratio) / 2
		total += m.Factor(z, middle) * q * (ratio - 1) / math.Log(middle)
		q *= ratio
	}
	return total
}

// tree returns the cost of one product for each node of a binary tree whose
// root has that many bits. Its leaves are made on bare words, at next to no cost.
func (m *Model) tree(bits float64) (total float64) {
	const leafBits = 512
	for nodes := 1.0; bits/nodes > leafBits; nodes *= 2 {
		total += nodes * m.Product(bits/nodes/2)
	}
	return total
}

// Costs lists the cost of each stage of a plan.
type Costs struct {
	Residues, CRT, Euler, Power, Assemble, Check float64
}

// Total returns their sum.
func (c Costs) Total() float64 { return c.Residues + c.CRT + c.Euler + c.Power + c.Assemble + c.Check }

// Costs estimates the stages of p.
func (m *Model) Costs(p *Plan) Costs {
	const plainTerm = 5e-9
	c := Costs{Check: m.ResidueScale * plainTerm * float64(p.PrimeBound+4000)}
	if p.UsesResidues() {
		modulus := p.ModulusBits(p.PrimeBound)
		c.Residues, c.CRT = m.Residues(p, p.PrimeBound), 4.5*m.tree(modulus)
		if p.GCD {
			c.CRT *= math.Log2(modulus) / 2
		}
	}
	if p.UsesZeta() {
		precision := float64(p.Zeta.Precision)
		product, steps := m.Product(precision), math.Log2(float64(p.K))
		c.Euler = m.Euler(p.Zeta, 0, p.Zeta.Cutoff)
		c.Power = 3*m.tree(precision) + steps*(m.Square(precision)+0.4*product) + m.quotient(precision)
		c.Assemble = m.quotient(precision) + 3*product
	}
	return c
}

// Printing returns the cost of writing a number in decimal.
func (m *Model) Printing(bits int64) float64 { return 0.9 * m.tree(float64(bits)) }

// Cheapest returns the plan with the least cost.
func (m *Model) Cheapest(k, denominatorBits int64) Plan {
	const leastHybrid = 1500 // below it, choosing would take longer than it saves
	if k < leastHybrid {
		return m.sequence.WithShare(k, denominatorBits, 0)
	}
	return m.WithShare(k, denominatorBits, BestShare(func(share float64) float64 {
		p := m.WithShare(k, denominatorBits, share)
		return m.Costs(&p).Total()
	}))
}

// BestShare returns where a cost with one minimum is least, by golden section.
// The minimum is so flat that a hundredth is close enough.
func BestShare(cost func(share float64) float64) float64 {
	lo, hi := 0.0, 0.7
	a, b := hi-(hi-lo)/math.Phi, lo+(hi-lo)/math.Phi
	costA, costB := cost(a), cost(b)
	for hi-lo > 0.01 {
		if costA < costB {
			hi, b, costB = b, a, costA
			a = hi - (hi-lo)/math.Phi
			costA = cost(a)
		} else {
			lo, a, costA = a, b, costB
			b = lo + (hi-lo)/math.Phi
			costB = cost(b)
		}
	}
	if lo == 0 {
		return 0
	}
	return (lo + hi) / 2
}
