package ssa

import (
	"math"
	"math/bits"

	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// A Pool runs task for every i below n, at most limit at a time, and gives
// concurrent calls different workers below limit.
type Pool interface {
	Threads() int
	Each(n, limit int, task func(worker, i int))
}

// A Multiplier holds what products draw on. It is safe for concurrent use.
type Multiplier struct {
	Store      *storage.Store
	Pool       Pool
	Thresholds limb.Thresholds // for pointwise products
	Workspace  int64           // the most words to lease
	CacheWords int64           // in one core's second-level cache

	intervals []interval // replaces measuredIntervals in tests
}

// A Plan says how one modular product is computed and where its data lie.
type Plan struct {
	scheme
	square  bool
	onDisk  bool // the matrices are not in the workspace
	threads int
	band    int     // columns handled together
	cost    float64 // the estimated time, and infinite if the workspace is too small
}

const (
	// maxRatio is the longest Fermat part tried, as a multiple of the Mersenne part.
	maxRatio = 7
	// threadWords is the least share of N that is worth waking a thread for.
	threadWords = 1024
)

var impossible = Plan{cost: math.Inf(1)}

// Words returns N.
func (p *Plan) Words() int64 { return int64(p.piece) << p.log }

// OnDisk reports whether the transform passes through scratch files.
func (p *Plan) OnDisk() bool { return p.onDisk }

func (p *Plan) rowLog() uint       { return (p.log + 1) / 2 }
func (p *Plan) rows() int          { return 1 << p.rowLog() }
func (p *Plan) columns() int       { return p.count() / p.rows() }
func (p *Plan) matrixWords() int64 { return int64(p.size()) << p.log }

func (p *Plan) matrices() int {
	if p.square {
		return 1
	}
	return 2
}

// PlanModular plans a product modulo β^words ± 1. It fails unless words has
// enough factors of two to make that cheaper than a whole product.
func (m *Multiplier) PlanModular(modulus Modulus, words int64, square bool) (Plan, bool) {
	best := impossible
	least, most := candidateLogs(words)
	for log := max(least-1, minLog); log <= most && words%(1<<log) == 0; log++ {
		if p := m.plan(modulus, words, log, square); p.cost < best.cost {
			best = p
		}
	}
	fermat, mersenne, _ := m.PlanProduct(2*words, square)
	return best, best.cost < fermat.cost+mersenne.cost
}

// PlanProduct plans a whole product of the given length as one modulo β^(aN) + 1
// and one modulo β^N - 1, with (a + 1)·N > words. These are coprime, since the
// first is 2 modulo the second. It fails if the workspace is too small.
func (m *Multiplier) PlanProduct(words int64, square bool) (fermat, mersenne Plan, ok bool) {
	fermat, mersenne = impossible, impossible
	for a := int64(1); a <= maxRatio; a++ {
		least := words/(a+1) + 1
		leastF, mostF := candidateLogs(a * least)
		leastM, mostM := candidateLogs(least)
		for logF := leastF; logF <= mostF; logF++ {
			for logM := leastM; logM <= mostM; logM++ {
				n := roundUp(least, 1<<max(logM, logF-uint(bits.TrailingZeros64(uint64(a)))))
				f := m.plan(Fermat, a*n, logF, square)
				if f.cost >= fermat.cost+mersenne.cost {
					continue
				}
				if g := m.plan(Mersenne, n, logM, square); f.cost+g.cost < fermat.cost+mersenne.cost {
					fermat, mersenne, ok = f, g, true
				}
			}
		}
	}
	return fermat, mersenne, ok
}

// plan fits a scheme into the workspace. It prefers memory to disk, then more
// threads, then a wider band.
func (m *Multiplier) plan(modulus Modulus, words int64, log uint, square bool) Plan {
	p := Plan{scheme: m.newScheme(modulus, words, log), square: square}
	p.cost = m.time(p.scheme, square)
	wanted := int(min(int64(m.Pool.Threads()), 1+words/threadWords, int64(p.rows())))

	// In memory, a band is what the threads' caches hold.
	perThread := max(int(m.CacheWords)/2/(p.rows()*p.size()), min(wanted, 2))
	p.threads, p.band = wanted, min(perThread*wanted, p.columns())
	if m.leaseWords(&p) <= m.Workspace {
		return p
	}

	p.onDisk, p.band = true, 1
	p.cost += diskWord * float64(p.matrixWords()) * float64(2*p.matrices()+2)
	for m.leaseWords(&p) > m.Workspace {
		if p.threads /= 2; p.threads == 0 {
			return impossible
		}
	}
	for step := p.columns(); step > 0; step /= 2 {
		if p.band += step; p.band > p.columns() || m.leaseWords(&p) > m.Workspace {
			p.band -= step
		}
	}
	p.cost *= float64(wanted) / float64(p.threads)
	return p
}

// leaseWords returns the workspace that p needs.
func (m *Multiplier) leaseWords(p *Plan) int64 {
	perThread := m.workerWords(p.scheme) + p.stagingWords()
	return p.sharedWords() + int64(p.rows()*(p.piece+1)+p.threads*perThread)
}

// sharedWords returns the room for the matrices or, if they are on disk, for one
// band of columns and later for each thread's rows.
func (p *Plan) sharedWords() int64 {
	if !p.onDisk {
		return int64(p.matrices()) * p.matrixWords()
	}
	return int64(max(p.rows()*p.band, p.threads*p.matrices()*p.columns()) * p.size())
}

// stagingWords returns the room for one row of a band of a factor or the
// product on its way from or to the disk, and for adding an overhang.
func (p *Plan) stagingWords() int { return p.band*p.piece + 1 }
