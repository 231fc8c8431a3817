package nat

// Short numbers and their scopes are garbage on the Go heap, and some loops make it very
// fast. A collection cannot end while the system has taken the processor from one of the
// threads, as a busy machine does for a tenth of a second, and Go lets the others go on allocating.
// So every so often an allocation looks at the heap, and waits if that is far past its goal.

import (
	"runtime"
	"runtime/metrics"
	"unsafe"
)

// paceBytes is about how much is allocated between two looks. It is a prime, so that its
// multiples fall anywhere in the allocator's spans.
const paceBytes = 524287

// onHeap returns n limbs of the Go heap.
func onHeap(n int64) []uint64 {
	limbs, bytes := make([]uint64, n), 8*uintptr(n)
	if (uintptr(unsafe.Pointer(unsafe.SliceData(limbs)))+bytes)%paceBytes < bytes {
		AwaitCollector()
	}
	return limbs
}

// AwaitCollector returns at once, unless the heap is far past its goal.
func AwaitCollector() {
	const leastExcess = 1 << 20
	heap := [...]metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/goal:bytes"}}
	metrics.Read(heap[:])
	if used, goal := heap[0].Value.Uint64(), heap[1].Value.Uint64(); used > goal && used-goal > max(goal/4, leastExcess) {
		runtime.GC()
	}
}
