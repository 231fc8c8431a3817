package plan

import (
	"math"
	"sync"

	"github.com/bigspill/bigspill/apnum"
)

// disk tells the model how many bytes an operation moves, and what a byte costs. The
// zero disk is that of an engine without a memory limit.
type disk struct {
	price, timed float64 // seconds of one core for a byte: when choosing, and when telling the time
	*trafficTable
}

// A trafficTable holds the engine's estimates at lengths that are a fourth of an
// octave apart. Between them it interpolates, so that a plan's cost has no steps.
type trafficTable struct {
	eng  *apnum.Engine
	free float64 // bits, up to which nothing moves
	mu   sync.Mutex
	rows map[int]trafficRow
}

// A trafficRow is the bytes that each operation moves for one bit.
type trafficRow struct{ product, square, pass float64 }

const rowsPerOctave = 4

// PriceDisk makes the model count the engine's disk traffic too. All threads wait for
// the disk. Plans are chosen as if it always moved at Diskrate, since a page cache that
// hides it is memory that the user has asked us not to count on.
func (m *Model) PriceDisk(eng *apnum.Engine) *Model {
	const cacheRate, overlap = 4e9, 0.5
	cfg := eng.Config()
	price := float64(cfg.NProcessors) / eng.Store().DiskRate()
	m.disk = disk{price, overlap * price, &trafficTable{eng: eng, free: float64(min(cfg.Memorythreshold, cfg.Maxblocksize))}}
	if !cfg.Directio {
		m.disk.timed = 1 / cacheRate
	}
	return m
}

// Timed returns the model for telling how long work will take.
func (m Model) Timed() *Model {
	m.disk.price = m.disk.timed
	return &m
}

// InBytes returns a model whose costs are bytes of traffic.
func (m Model) InBytes() *Model {
	m.ResidueScale, m.ProductScale, m.disk.price = 0, 0, 1
	return &m
}

func (t *trafficTable) product(bits float64) float64 { return bits * t.at(bits).product }
func (t *trafficTable) square(bits float64) float64  { return bits * t.at(bits).square }
func (t *trafficTable) pass(bits float64) float64    { return bits * t.at(bits).pass }

func (t *trafficTable) at(bits float64) trafficRow {
	if t == nil || bits <= t.free {
		return trafficRow{}
	}
	index, share := math.Modf(rowsPerOctave * math.Log2(bits))
	below, above := t.row(int(index)), t.row(int(index)+1)
	between := func(a, b float64) float64 { return a + share*(b-a) }
	return trafficRow{between(below.product, above.product), between(below.square, above.square), between(below.pass, above.pass)}
}

func (t *trafficTable) row(index int) trafficRow {
	t.mu.Lock()
	defer t.mu.Unlock()
	row, ok := t.rows[index]
	if !ok {
		bits := math.Exp2(float64(index) / rowsPerOctave)
		perBit := func(e apnum.Estimate) float64 { return float64(e.Traffic) / bits }
		row = trafficRow{perBit(t.eng.EstimateMul(bits, bits)), perBit(t.eng.EstimateSqr(bits)), perBit(t.eng.EstimatePass(2 * bits))}
		if t.rows == nil {
			t.rows = map[int]trafficRow{}
		}
		t.rows[index] = row
	}
	return row
}
