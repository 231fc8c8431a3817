package door

import (
	"slices"
	"sync"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/storage"
)

// A Memo holds constants and tables on the Go heap, each at the best precision so
// far. It takes no more once it is full, and the budget pays for what it holds.
type Memo struct {
	Scratch sync.Pool // for buffers that pass from one call to the next

	mu         sync.RWMutex
	entries    map[Key]entry
	asked      map[Key]int
	held, room int64 // bytes
	ballast    *storage.Ballast
}

// A Key names a constant, or one of a numbered family.
type Key struct {
	Name  string
	Index int64
}

type entry struct {
	balls       []ball.Ball
	prec, bytes int64
}

// NewMemo returns a memo of at most so many bytes.
func NewMemo(store *storage.Store, room int64) *Memo {
	return &Memo{entries: map[Key]entry{}, asked: map[Key]int{}, room: room, ballast: store.NewBallast()}
}

// Recall returns what compute does, at the precision of a or more. The caller must
// not change the slice.
func (m *Memo) Recall(a ball.Arith, key Key, compute func(ball.Arith) []ball.Ball) []ball.Ball {
	m.mu.RLock()
	known, ok := m.entries[key]
	m.mu.RUnlock()
	if known.prec >= a.Prec {
		return known.balls
	}
	if ok { // so that slowly rising precisions do not each start afresh
		a = a.At(max(a.Prec, known.prec*9/8))
	}
	fresh := entry{balls: compute(a), prec: a.Prec}
	for _, x := range fresh.balls {
		const overhead = 192
		fresh.bytes += overhead + 8*x.Mid.Abs.Len()
	}
	m.store(key, fresh)
	return fresh.balls
}

// Repays counts a wish for a table of so many bytes, and reports whether there have been enough
// to repay making it, and room to keep it.
func (m *Memo) Repays(key Key, wishes int, bytes int64) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, known := m.entries[key]; known {
		return true
	}
	m.asked[key]++
	return m.asked[key] > wishes && m.held+bytes <= m.room
}

func (m *Memo) store(key Key, fresh entry) {
	m.mu.Lock()
	defer m.mu.Unlock()
	old := m.entries[key]
	if old.prec >= fresh.prec || m.held-old.bytes+fresh.bytes > m.room {
		return
	}
	fresh.balls = slices.Clone(fresh.balls)
	for i, x := range fresh.balls {
		fresh.balls[i].Mid.Abs = nat.FromWords(slices.Clone(x.Mid.Abs.Words()))
	}
	m.entries[key], m.held = fresh, m.held-old.bytes+fresh.bytes
	m.ballast.Set(2 * m.held) // Go lets its heap double between collections
}
