package storage

import (
	"cmp"
	"slices"
)

// An extent is a range of words in the arena or in a file.
type extent struct{ off, len int64 }

func (e extent) end() int64 { return e.off + e.len }

// A freeList hands out the lowest range that fits, which keeps reusing pages
// that are already resident and leaves the long ranges at the top.
type freeList struct {
	ranges []extent // in order, and never adjacent
	words  int64    // their total length
}

// take removes n words that start at a multiple of align.
func (l *freeList) take(n, align int64) (extent, bool) {
	for i, r := range l.ranges {
		taken := extent{roundUp(r.off, align), n}
		if taken.end() > r.end() {
			continue
		}
		before, after := extent{r.off, taken.off - r.off}, extent{taken.end(), r.end() - taken.end()}
		rest := slices.DeleteFunc([]extent{before, after}, func(e extent) bool { return e.len == 0 })
		l.ranges = slices.Replace(l.ranges, i, i+1, rest...)
		l.words -= n
		return taken, true
	}
	return extent{}, false
}

// put adds e, joining it to its neighbours.
func (l *freeList) put(e extent) {
	if e.len == 0 {
		return
	}
	l.words += e.len
	from, _ := slices.BinarySearchFunc(l.ranges, e.off, func(r extent, off int64) int { return cmp.Compare(r.off, off) })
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

// dropLast removes the highest range.
func (l *freeList) dropLast() {
	last := len(l.ranges) - 1
	l.words -= l.ranges[last].len
	l.ranges = l.ranges[:last]
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }
