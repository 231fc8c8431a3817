package workers

import (
	"math/rand/v2"
	"sync"
)

// A Latch lets any number of operations in until it is shut. Each holds one of many
// locks, drawn at random, so that threads seldom touch the same cache line.
type Latch struct {
	locks [64]struct {
		sync.RWMutex
		_ [104]byte
	}
}

// A Pass is one operation's hold on a latch.
type Pass struct{ lock *sync.RWMutex }

// Enter reports false if the latch is shut. Otherwise the caller must leave.
func (l *Latch) Enter() (Pass, bool) {
	lock := &l.locks[rand.Uint32()%uint32(len(l.locks))].RWMutex
	return Pass{lock}, lock.TryRLock()
}

// Leave ends an operation.
func (p Pass) Leave() { p.lock.RUnlock() }

// Shut waits for the operations in progress, and admits no more.
func (l *Latch) Shut() {
	for i := range l.locks {
		l.locks[i].Lock()
	}
}
