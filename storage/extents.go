package storage

import (
	"cmp"
	"math"
	"slices"
)

// An extent is a range of words in the arena or in a file.
type extent struct{ off, len int64 }

func (e extent) end() int64 { return e.off + e.len }

// within returns the part of e that lies in bounds.
func (e extent) within(bounds extent) extent {
	off := max(e.off, bounds.off)
	return extent{off, max(min(e.end(), bounds.end())-off, 0)}
}

func byOffset(a, b extent) int { return cmp.Compare(a.off, b.off) }

var anywhere = extent{0, math.MaxInt64}

// A freeList hands out ranges from either end, which keeps reusing pages that are
// already resident and leaves the long ranges in between.
type freeList struct {
	ranges []extent // in order, and never adjacent
	words  int64    // their total length
}

// take removes the lowest n words within bounds that start at a multiple of align.
func (l *freeList) take(n, align int64, bounds extent) (extent, bool) {
	for _, r := range l.ranges {
		r = r.within(bounds)
		if taken := (extent{roundUp(r.off, align), n}); taken.end() <= r.end() {
			l.remove(taken)
			return taken, true
		}
	}
	return extent{}, false
}

// takeHighest is like take, from the other end.
func (l *freeList) takeHighest(n, align int64, bounds extent) (extent, bool) {
	for _, r := range slices.Backward(l.ranges) {
		r = r.within(bounds)
		if taken := (extent{(r.end() - n) / align * align, n}); r.len >= n && taken.off >= r.off {
			l.remove(taken)
			return taken, true
		}
	}
	return extent{}, false
}

// remove takes out e, all of which must be free.
func (l *freeList) remove(e extent) {
	i, found := slices.BinarySearchFunc(l.ranges, e, byOffset)
	if !found {
		i--
	}
	r := l.ranges[i]
	before, after := extent{r.off, e.off - r.off}, extent{e.end(), r.end() - e.end()}
	rest := slices.DeleteFunc([]extent{before, after}, func(e extent) bool { return e.len == 0 })
	l.ranges = slices.Replace(l.ranges, i, i+1, rest...)
	l.words -= e.len
}

// put adds e, joining it to its neighbours.
func (l *freeList) put(e extent) {
	if e.len == 0 {
		return
	}
	l.words += e.len
	from, _ := slices.BinarySearchFunc(l.ranges, e, byOffset)
	to := from
	if to < len(l.ranges) && l.ranges[to].off == e.end() {
		e.len += l.ranges[to].len
		to++
	}
	if from > 0 && l.ranges[from-1].end() == e.off {
		from--
		e = extent{l.ranges[from].off, l.ranges[from].len + e.len}
	}
	l.ranges = slices.Replace(l.ranges, from, to, e)
}

// tail returns how many free words come just before end.
func (l *freeList) tail(end int64) int64 {
	if n := len(l.ranges); n > 0 && l.ranges[n-1].end() == end {
		return l.ranges[n-1].len
	}
	return 0
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }
