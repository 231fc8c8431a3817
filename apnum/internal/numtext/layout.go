package numtext

import "cmp"

// Spaces and line breaks may lie inside one number or between several. Only a
// regular layout tells the first case from the second, so we insist on one.

const (
	leastWrapWidth  = 20
	usualWrapWidth  = 256 // wider lines must show their width twice
	longestGroup    = 64
	groupsThatProve = 4 // with fewer, the size must be a customary one
)

// A lineShape measures a line in each of the ways that programs wrap by.
type lineShape struct {
	characters int64
	padded     int64 // characters and the spaces after them
	digits     int64
	counted    bool // it ends in a running count, which the measures leave out
}

// A wrapping checks that all lines but the last have one width.
type wrapping struct {
	full   lineShape
	breaks int64
}

// broken notes a line that the number continues after, and reports whether it fits.
func (w *wrapping) broken(line lineShape, blankFollows bool) bool {
	if w.breaks++; w.breaks == 1 {
		w.full = line
		return line.characters >= leastWrapWidth && !blankFollows
	}
	return line.characters == w.full.characters || line.padded == w.full.padded || line.digits == w.full.digits
}

// ended reports whether the last line fits.
func (w *wrapping) ended(line lineShape) bool {
	if w.breaks == 0 || line.counted {
		return true
	}
	plausible := w.breaks > 1 || w.full.characters <= usualWrapWidth || w.full.characters%100 == 0
	return plausible && (line.characters <= w.full.padded || line.digits <= w.full.digits)
}

// A grouping checks that the groups between spaces have one size, but for a
// shorter first or last one.
type grouping struct {
	first, size int64 // size is that of the inner groups, once there is one
	count       int64 // of groups that have ended
	current     int64 // digits in the group being read
	wrapped     bool  // a line break may have cut or joined the current group
	joined      int64 // the greatest common divisor of the lengths of such inner groups
	spacing     int64 // the width of the last gap within a line
	uneven      bool
}

// cross notes a gap that has digits after it.
func (g *grouping) cross(kind gapKind) {
	switch kind {
	case spaceGap:
		g.space()
	case lineGap:
		g.wrapped = true
	}
}

// space ends a group that is not the last.
func (g *grouping) space() {
	switch {
	case g.wrapped && g.count == 0:
	case g.wrapped:
		for n := g.current; n != 0; {
			g.joined, n = n, g.joined%n
		}
	case g.count == 0:
		g.first = g.current
	case g.size == 0:
		g.size = g.current
	case g.size != g.current:
		g.uneven = true
	}
	g.count, g.current, g.wrapped = g.count+1, 0, false
}

// regular reports whether the groups, the current one being the last, make one number.
func (g *grouping) regular(base int, afterPoint bool) bool {
	if g.count == 0 {
		return true
	}
	first, last, size := g.first, g.current, g.size
	if g.wrapped {
		last = 0
	}
	if size == 0 {
		size = max(cmp.Or(first, g.joined), last)
	}
	// A line break joins whole groups, so line numbers cannot pass for digits.
	if g.uneven || size < 3 || size > longestGroup || first > size || last > size || g.joined%size != 0 {
		return false
	}
	fromLeft, fromRight := first == size || first == 0, last == size || last == 0
	if g.count+1 >= groupsThatProve {
		return fromLeft || fromRight
	}
	customary := size == 3 || size%5 == 0 && size <= 10 || base != 10 && size%4 == 0
	return customary && (afterPoint && fromLeft || !afterPoint && fromRight)
}
