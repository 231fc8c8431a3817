package apnum

// Short numbers live on the Go heap, and so does the handle of every other
// number. The engine estimates how much of that is alive by sampling. It marks
// every address that is a multiple of sampleBytes, and holds a weak pointer to
// each of its objects that covers a mark. Each sample that survives a collection
// then stands for sampleBytes of heap.
//
// Once that exceeds the room that Ramsize allows for, the heap is crowded, and
// short results go to storage like long ones. The excess comes out of the budget,
// and twice over, since Go lets its heap double between collections.

import (
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"
	"weak"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/apnum/internal/workers"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

const (
	longestShort = 512   // limbs
	tinyLimbs    = 28    // a number this short takes no more heap than one in storage
	storedBytes  = 352   // the heap that a number in storage takes: its value, holding and array
	sampleBytes  = 65521 // a prime, so that marks fall anywhere in the allocator's spans
)

type heapAccount struct {
	longest int64 // limbs of a short number
	room    int64 // bytes
	crowded atomic.Bool
	scratch sync.Pool      // of *manyLimbs
	open    *workers.Latch // which Close shuts

	// Guarded by the registry.
	samples []weak.Pointer[byte]
	ballast *storage.Ballast
	held    int64 // bytes, at the last count
	cycles  [1]metrics.Sample
	counted uint64 // Go's collections until then
}

func (h *heapAccount) init(cfg config.Config, store *storage.Store, open *workers.Latch) {
	h.ballast, h.open = store.NewBallast(), open
	h.longest, h.room = min(longestShort, cfg.Memorythreshold), max(cfg.Ramsize/64, 1<<20)
	h.cycles[0].Name = "/gc/cycles/total:gc-cycles"
}

// heapTakes reports whether a result may be on the Go heap.
func (r *registry) heapTakes(limbs int64) bool {
	return limbs <= r.heap.longest && (limbs <= tinyLimbs || !r.heap.crowded.Load())
}

// note accounts for a new object on the heap.
func (r *registry) note(object unsafe.Pointer, bytes uintptr) {
	if (uintptr(object)+bytes)%sampleBytes < bytes {
		r.sample(object)
	}
}

// sample also counts the survivors, once for each of Go's own collections.
func (r *registry) sample(object unsafe.Pointer) {
	const samplesPerLook = 8
	h := &r.heap
	if uintptr(object)/sampleBytes%samplesPerLook == 0 {
		nat.AwaitCollector()
	}
	pass, open := h.open.Enter()
	if !open {
		return
	}
	defer pass.Leave()
	r.mu.Lock()
	defer r.mu.Unlock()
	if h.collections() != h.counted {
		r.sweep()
		// Garbage that was made during that collection looks alive, so make sure.
		if h.prune() > h.held+h.room {
			runtime.GC()
			r.sweep()
		}
		h.count()
	}
	h.samples = append(h.samples, weak.Make((*byte)(object)))
}

func (h *heapAccount) collections() uint64 {
	metrics.Read(h.cycles[:])
	return h.cycles[0].Value.Uint64()
}

// prune returns the bytes that the surviving samples stand for.
func (h *heapAccount) prune() int64 {
	h.samples = slices.DeleteFunc(h.samples, func(p weak.Pointer[byte]) bool { return p.Value() == nil })
	return int64(len(h.samples)) * sampleBytes
}

func (h *heapAccount) count() {
	h.held, h.counted = h.prune(), h.collections()
	h.crowded.Store(h.held > h.room)
	h.ballast.Set(2 * (h.held - h.room))
}

// newShort returns a value and n limbs for it, to be completed by [value.set].
// It returns nil if the heap does not take the number.
func (e *Engine) newShort(n int) (*value, []uint64) {
	if !e.values.heapTakes(int64(n)) {
		return nil, nil
	}
	return e.allocate(n)
}

// allocate makes one object rather than two where that is much of the cost.
// The lengths fill the allocator's size classes.
func (e *Engine) allocate(n int) (v *value, limbs []uint64) {
	var size uintptr
	switch {
	case n <= 2:
		v, size = withLimbs[[2]uint64]()
	case n <= 4:
		v, size = withLimbs[[4]uint64]()
	case n <= 8:
		v, size = withLimbs[[8]uint64]()
	case n <= 12:
		v, size = withLimbs[[12]uint64]()
	case n <= 16:
		v, size = withLimbs[[16]uint64]()
	case n <= 22:
		v, size = withLimbs[[22]uint64]()
	case n <= tinyLimbs:
		v, size = withLimbs[[tinyLimbs]uint64]()
	default:
		limbs = make([]uint64, n)
		e.values.note(unsafe.Pointer(&limbs[0]), 8*uintptr(n))
		return e.alias(short{}).v, limbs
	}
	v.eng = e
	e.values.note(unsafe.Pointer(v), size)
	return v, unsafe.Slice((*uint64)(unsafe.Add(unsafe.Pointer(v), unsafe.Sizeof(*v))), n)
}

// withLimbs returns a value that is followed by limbs, and the size of both.
func withLimbs[Limbs any]() (*value, uintptr) {
	both := new(struct {
		value
		_ Limbs
	})
	return &both.value, unsafe.Sizeof(*both)
}

// set completes a new value. The limbs may have leading zeros.
func (v *value) set(x short) Int {
	x = x.trimmed()
	v.limbs, v.len, v.neg = unsafe.SliceData(x.abs), uint16(len(x.abs)), x.neg
	return Int{v}
}

func (v *value) short() short { return short{unsafe.Slice(v.limbs, v.len), v.neg} }

// alias returns x, which must not change afterwards, as an Int.
func (e *Engine) alias(x short) Int {
	v := &value{eng: e}
	e.values.note(unsafe.Pointer(v), unsafe.Sizeof(*v))
	return v.set(x)
}

// copyOf returns a copy of x, on the heap whether that is crowded or not.
func (e *Engine) copyOf(x short) Int {
	v, z := e.allocate(len(x.abs))
	copy(z, x.abs)
	return v.set(short{z, x.neg})
}

// word returns ±w. The engine may be nil.
func (e *Engine) word(w uint64, neg bool) Int {
	if e == nil {
		return new(value).set(short{[]uint64{w}, neg})
	}
	v, z := e.allocate(1)
	z[0] = w
	return v.set(short{z, neg})
}
