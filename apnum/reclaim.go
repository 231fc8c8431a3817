package apnum

import (
	"runtime"
	"sync"
	"unsafe"
	"weak"

	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// Limbs outside the Go heap put no pressure on Go's collector, so the engine
// paces collections itself. The registry holds each value weakly. After a
// collection, it frees the arrays of the values that are gone.
//
// heap.go has the other half of the account: what values cost on the Go heap.

const (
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

	heap heapAccount
}

// A holding is one value's reference to its array.
type holding struct {
	value weak.Pointer[value]
	array *storage.Array
}

func (r *registry) init(cfg config.Config) {
	r.holdings = map[*holding]struct{}{}
	r.step, r.patience = cfg.Budget()/8/32, 1
}

// add takes over a reference to array on behalf of v.
func (r *registry) add(v *value, array *storage.Array) {
	h := &holding{weak.Make(v), array}
	v.rest.holding = h
	r.note(unsafe.Pointer(v), storedBytes)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.limbs > 2*r.least+garbageLimbs*r.patience {
		r.collect()
	}
	r.holdings[h] = struct{}{}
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
	r.sweep()
	r.least = r.limbs
	r.heap.count()
}

// sweep frees the arrays of the values that a collection has found unreachable.
func (r *registry) sweep() {
	for h := range r.holdings {
		if h.value.Value() == nil {
			r.forget(h)
			h.array.Release()
			r.patience = 1
		}
	}
}
