package ntt

// The planner tries the few lengths of rows and widths of slabs that are near what
// the room allows, with each factor resident or not, and takes the layout that costs
// the least time, as if transfers and arithmetic never overlapped.

import (
	"math"
	"slices"

	"github.com/bigspill/bigspill/ntt/internal/kernel"
	"github.com/bigspill/bigspill/storage"
)

// narrowestFraction is the part of Blocksize below which slabs would make the
// disk so slow that it is better to cut the operands.
const narrowestFraction = 32

// An operand is a factor or a result, as the planner sees it.
type operand struct {
	words     int64
	footprint int64 // what it takes of the room while it is in memory
	placed    bool  // whether it takes that already
	fixed     bool  // whether it is in memory whatever happens
}

func operandOf(x storage.Span) operand {
	footprint, placed := x.Footprint()
	return operand{x.Len(), footprint, placed, x.InMemory()}
}

func (x operand) canBeInMemory() bool { return x.fixed || x.footprint > 0 }

// A demand is what a job asks of the room.
type demand struct {
	*job
	room    storage.Room
	factors []operand // the fresh ones
	results []operand
}

// A price is what a layout costs.
type price struct {
	arithmetic, seconds float64 // of the processors, and of those and the disk together
	traffic, scratch    int64   // words
}

// An offer is a staging with its price.
type offer struct {
	staging
	price
}

// evictions returns the words of other arrays that must go to disk, if the job takes
// so many for its lease and its operands.
func (d *demand) evictions(taken int64) int64 {
	for _, list := range [2][]operand{d.factors, d.results} {
		for _, x := range list {
			if x.placed {
				taken -= x.footprint
			}
		}
	}
	return max(taken-d.room.Free, 0)
}

// bestStaging reports false if even the shortest rows are too long for the room.
func (d *demand) bestStaging() (best offer, ok bool) {
	const alternatives = 4
	best.seconds = math.Inf(1)
	for rowsLog, tried := 0, 0; rowsLog <= d.log-d.leastLog && tried < alternatives; rowsLog++ {
		s := staging{coding: d.format, rowsLog: rowsLog, bands: 1 << rowsLog}
		s.row = d.padded(d.gridFor(d.root().child(rowsLog, 0)), 0) // lines stay on pages, for Directio
		if rowsLog == 0 {
			s.bands = d.threads
		}
		if int64(d.buffersInSlots())*int64(s.row.words()) > d.room.Lease {
			continue
		}
		block := max(min(d.cfg.Blocksize, d.room.Lease/16), kernel.Granule)
		narrowest := max(min(int(block/narrowestFraction), s.row.length), kernel.Granule)
		widths := 0
		for s.tile = s.row.length; s.tile >= narrowest && s.tile%kernel.Granule == 0 && widths < alternatives; s.tile /= 2 {
			if d.tryFeeds(s, &best) {
				widths++
			}
		}
		if ok = ok || widths > 0; ok {
			tried++
		}
	}
	return best, ok
}

// buffersInSlots returns how many buffers need slots: all but the transforms that are kept.
func (j *job) buffersInSlots() (count int) {
	for _, stored := range j.stored {
		if stored == nil {
			count++
		}
	}
	return count
}

// tryFeeds reports whether any feeds fit. It tries all for one or two factors. With more,
// the shortest ones are resident and all others go the same way.
func (d *demand) tryFeeds(s staging, best *offer) (fits bool) {
	lengths := make([]int64, len(d.factors))
	for i, x := range d.factors {
		lengths[i] = x.words
	}
	slices.Sort(lengths)
	limits := []int64{-1}
	if len(lengths) > 0 {
		limits = slices.Compact([]int64{-1, lengths[0], lengths[len(lengths)-1]})
	}
	s.feeds = make([]feed, len(d.factors))
	for i, longestResident := range limits {
		for _, longestReread := range limits[i:] {
			for k, x := range d.factors {
				switch {
				case x.words <= longestResident || x.fixed && x.words <= longestReread:
					s.feeds[k] = resident
				case x.words <= longestReread || s.rowsLog == 0:
					s.feeds[k] = reread
				default:
					s.feeds[k] = filed
				}
			}
			fits = d.trySlots(s, best) || fits
		}
	}
	return fits
}

// trySlots reports whether any number of slots fits. Few of them leave room to hold
// finished rows, and many save reading the factors again.
func (d *demand) trySlots(s staging, best *offer) (fits bool) {
	for _, s.slabsAtOnce = range [2]int{2, 1} {
		for _, slots := range [4]int{s.allRows(), 3, 2, 1} {
			for _, keep := range [3]keeping{keepAll, keepSome, keepNone} {
				if o, ok := d.arrange(s, min(slots, s.allRows()), keep); ok {
					if fits = true; o.seconds < best.seconds {
						o.feeds = slices.Clone(o.feeds)
						*best = o
					}
				}
			}
		}
		if fits {
			break
		}
	}
	return fits
}

// keeping says how many of the finished rows stay in memory.
type keeping int

const (
	keepAll  keeping = iota // and the operands too
	keepSome                // as many as fit
	keepNone                // which leaves the last pass the whole workspace
)

// arrange lays out the workspace, with at most so many slots.
func (d *demand) arrange(s staging, slots int, keep keeping) (offer, bool) {
	s.offDisk = keep == keepAll
	var outside int64 // what the operands take beside the lease
	residents := 0
	for i, x := range d.factors {
		switch {
		case s.offDisk && (s.feeds[i] != resident || !x.canBeInMemory()):
			return offer{}, false
		case s.feeds[i] == resident && x.canBeInMemory():
			outside += x.footprint
		case s.feeds[i] == resident:
			residents += s.aligned(int(x.words))
		case s.feeds[i] == reread:
			// Few rows make few transfers, so they take several tiles at a time.
			const leastTiles = 4
			s.rereadWords = max(s.rereadWords, max(s.rowsOf(x.words), leastTiles/s.slabsAtOnce)*s.numberPitch())
		}
		if h := s.foldedLog(x.words); s.feeds[i] != filed && h > 0 {
			s.foldWords = max(s.foldWords, d.threads*s.aligned(foldPitch(d.foldWidth(h, s.tile))<<h))
		}
	}
	for _, z := range d.results {
		if s.offDisk && !z.canBeInMemory() {
			return offer{}, false
		} else if s.offDisk {
			outside += z.footprint
		}
	}
	limit := int(min(d.room.Lease, d.room.Shared-outside))
	folding, lastPass := s.foldWords+s.slabsAtOnce*s.rereadWords+residents, s.slabsAtOnce*s.slabWords(s.bands)
	perSlot, sumsPerSlot := d.buffersInSlots()*s.slotWords(), len(d.sums)*s.slotWords()
	if keep == keepNone {
		sumsPerSlot = 0
	}
	if limit < max(folding+perSlot, lastPass+sumsPerSlot) {
		return offer{}, false
	}
	slots = min(slots, (limit-folding)/max(perSlot, 1), (limit-lastPass)/max(sumsPerSlot, 1))
	if slots == 0 {
		return offer{}, false
	}
	s.slots = ceilDiv(s.allRows(), ceilDiv(s.allRows(), slots)) // as few as make as many batches

	var perHeld int64
	s.wanted = make([]tiles, len(d.sums))
	for i := range d.sums {
		s.wanted[i] = d.tilesFor(&s, &d.sums[i])
		perHeld += s.compressedWords(s.wanted[i])
	}
	if s.spilled = s.allRows(); keep != keepNone {
		spare := limit - max(s.slots*perSlot+folding, s.slots*sumsPerSlot+lastPass)
		s.held = min(s.allRows()-s.slots, spare/int(max(perHeld, 1)))
		s.spilled -= s.slots + s.held
	}
	s.slotsStart = s.held * int(perHeld)
	s.foldStart = s.slotsStart + s.slots*perSlot
	s.residentStart = s.foldStart + folding - residents
	if slices.Contains(s.feeds, filed) {
		s.residentStart = max(s.residentStart, lastPass)
	}
	s.lastPassStart = s.slotsStart + s.slots*sumsPerSlot
	s.lastPassEnd = s.lastPassStart + lastPass
	s.workspaceWords = max(s.residentStart+residents, s.lastPassEnd)
	if s.workspaceWords > limit || s.offDisk && s.spilled > 0 {
		return offer{}, false
	}
	return offer{s, d.priceOf(&s, outside, perHeld)}, true
}

// tilesFor returns the part of each row that a sum needs.
func (j *job) tilesFor(s *staging, out *output) tiles {
	if s.rowsLog > 0 {
		return s.allTiles()
	}
	first, end := j.coefficientsFor(out)
	if !s.offDisk {
		first, end = 0, j.coefficientsToCheck(out)
	}
	return tiles{int(first / int64(s.tile)), int(ceilDiv(end, int64(s.tile)))}
}

// The costs of the steps, for each residue, in the units of Multiplier.cost.
const (
	foldCost        = 40 // packing, and the steps down to a few rows
	compressionCost = 14 // there and back
	checkCost       = 16
	// A transfer takes as long as moving so many words more would.
	transferWords = 2048
	// A step of a pass keeps the threads waiting for so long.
	stepSeconds = 20e-6
)

func (d *demand) priceOf(s *staging, outside, perRow int64) (p price) {
	batches, length := int64(ceilDiv(s.allRows(), s.slots)), float64(d.length())
	allFiled := int64(s.allRows()) * s.compressedWords(s.allTiles())
	work, passes := compressionCost*float64(s.spilled+s.held)*float64(perRow), int64(len(d.sums))
	for i, x := range d.factors {
		if x.placed && s.feeds[i] != resident {
			p.traffic += x.footprint
		}
		switch s.feeds[i] {
		case resident:
			if !x.canBeInMemory() {
				p.traffic += x.words
			}
		case reread:
			p.traffic += batches * x.words
		case filed:
			p.traffic, p.scratch, passes = p.traffic+x.words+2*allFiled, p.scratch+allFiled, passes+1
			work += compressionCost * float64(allFiled)
		}
		if h := s.foldedLog(x.words); s.feeds[i] != filed && s.rowsLog > 0 {
			// Each batch packs the factor once for each node that it meets.
			nodes := int64(s.allRows() >> h)
			if size := int64(1) << h; size%int64(s.slots) != 0 && int64(s.slots)%size != 0 {
				nodes += batches - 1
			}
			work += foldCost * float64(max(nodes, batches)) * float64(s.rowLength()<<h)
		}
		if s.feeds[i] == reread {
			passes += batches
		}
	}
	p.traffic += 2 * int64(s.spilled) * perRow
	for i, out := range d.sums {
		if k := slices.IndexFunc(d.fresh, func(in input) bool { return in.buffer == out.buffer }); k < 0 || s.feeds[k] != filed {
			p.scratch += int64(s.spilled) * s.compressedWords(s.wanted[i])
		}
	}
	taken := int64(s.workspaceWords) + outside
	if !s.offDisk {
		work += checkCost * length * float64(len(d.primes))
		left := max(d.room.Free, taken) - outside - int64(s.lastPassEnd)
		for _, z := range d.results {
			if left -= z.footprint; !z.canBeInMemory() || left < 0 {
				p.traffic += z.words
			}
		}
	}
	p.traffic += 2 * d.evictions(taken)

	disk := d.diskSeconds(p.traffic) * (1 + transferWords/float64(s.tile))
	if s.slabsAtOnce == 1 || s.slots == 1 {
		disk *= 1.2 // for transfers that nothing overlaps
	}
	steps := float64(passes) * float64(s.allTiles().end)
	p.arithmetic = d.processorSeconds(d.shape) + d.set.Pace*work/float64(d.threads) + steps*stepSeconds
	p.seconds = p.arithmetic + disk
	return p
}
