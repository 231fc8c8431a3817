package apnum

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// Limbs outside the Go heap put no pressure on Go's collector, so the engine
// paces collections itself. The registry holds each value weakly. After a
// collection, it frees the arrays of the values that are gone.
//
// Short numbers are on the heap, outside the budget. The registry watches one
// of them for every sampleLimbs made. If too many of those survive, the heap is
// crowded, and short results go to storage like long ones.

const (
	tinyLimbs    = 16 // a number this short takes no more room than its handle would
	sampleLimbs  = 1 << 13
	garbageLimbs = 1 << 23 // may pile up before a collection, beyond doubling the rest
	maxPatience  = 64
)

type registry struct {
	mu       sync.Mutex
	holdings map[*holding]struct{}
	limbs    int64 // in holdings
	least    int64 // the lowest limbs since the last collection
	step     int64 // growth from least that is worth a collection when memory is short
	patience int64 // multiplies step while collections find nothing

	heapLimbs  atomic.Int64 // made so far
	samples    []weak.Pointer[value]
	maxSamples int // that the heap has room for
	nextCount  int // the number of samples at which to count the survivors
	crowded    atomic.Bool
}

// A holding is one value's reference to its array.
type holding struct {
	value weak.Pointer[value]
	array *storage.Array
}

func (r *registry) init(cfg config.Config) {
	r.holdings = map[*holding]struct{}{}
	r.step, r.patience = cfg.Budget()/8/32, 1
	r.maxSamples = int(max(cfg.Ramsize/8/64/sampleLimbs, 8))
	r.nextCount = 2 * r.maxSamples
}

// add takes over a reference to array on behalf of v.
func (r *registry) add(v *value, array *storage.Array) {
	v.holding = &holding{weak.Make(v), array}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.limbs > 2*r.least+garbageLimbs*r.patience {
		r.collect()
	}
	r.holdings[v.holding] = struct{}{}
	r.limbs += array.Len()
}

func (r *registry) remove(h *holding) {
	r.mu.Lock()
	held := r.forget(h)
	r.mu.Unlock()
	if held {
		h.array.Release()
	}
}

func (r *registry) forget(h *holding) bool {
	_, held := r.holdings[h]
	if held {
		delete(r.holdings, h)
		r.limbs -= h.array.Len()
		r.least = min(r.least, r.limbs)
	}
	return held
}

// reclaim is called by the store when it is short of memory or, urgently, of disk.
func (r *registry) reclaim(urgent bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if urgent || r.limbs > r.least+r.step*r.patience {
		r.collect()
	}
}

func (r *registry) collect() {
	runtime.GC()
	r.patience = min(2*r.patience, maxPatience)
	for h := range r.holdings {
		if h.value.Value() == nil {
			r.forget(h)
			h.array.Release()
			r.patience = 1
		}
	}
	r.least = r.limbs
	r.samples = slices.DeleteFunc(r.samples, func(p weak.Pointer[value]) bool { return p.Value() == nil })
	r.crowded.Store(len(r.samples) > r.maxSamples)
	r.nextCount = len(r.samples) + 2*r.maxSamples
}

// heapTakes reports whether a short result may stay on the Go heap.
func (r *registry) heapTakes(limbs int64) bool { return limbs <= tinyLimbs || !r.crowded.Load() }

// addHeap notes a new value on the Go heap.
func (r *registry) addHeap(v *value) {
	if n := v.x.Abs.Len(); n > tinyLimbs && r.heapLimbs.Add(n)%sampleLimbs < n {
		r.sample(v)
	}
}

func (r *registry) sample(v *value) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.samples = append(r.samples, weak.Make(v)); len(r.samples) < r.nextCount {
		return
	}
	// Go's own collections have usually cleared most of them.
	r.samples = slices.DeleteFunc(r.samples, func(p weak.Pointer[value]) bool { return p.Value() == nil })
	if len(r.samples) >= r.nextCount-r.maxSamples/2 {
		r.collect()
	}
}
