package numtext

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A listing of digits may end its lines with the number of digits so far.
// That is dropped only if it is true, which also proves that no line is missing.

const (
	leastCounted = 10 // digits; "0.3 (1)" and "12 : 2" mean something else
	countBytes   = 64
)

var runningCountPattern = regexp.MustCompile(`^[ \t]*(?:([:|#])[ \t]*(\d[\d,_]*)|(\() *(\d[\d,_]*) *\)|(\[) *(\d[\d,_]*) *\]|()(\d[\d,]*))[ \t]*(?:\r|\n|$)`)

// acceptCount consumes a running count, which may or may not include the digits
// before the point. Without a mark, it must be set off by more than the usual gap.
func (s *Scanner) acceptCount(run *digitRun, setOff bool) bool {
	next := s.peek()
	setOff = setOff || next == '\t'
	if run.count < leastCounted || !setOff && next != ':' && (!s.afterSpace || !strings.ContainsRune("|#([", next)) {
		return false
	}
	window := string(s.ahead(countBytes))
	match := runningCountPattern.FindStringSubmatch(window)
	if match == nil || match[0] == window && len(window) == countBytes {
		return false
	}
	mark, text := match[1]+match[3]+match[5], match[2]+match[4]+match[6]+match[8]
	stated, err := strconv.ParseInt(strings.NewReplacer(",", "", "_", "").Replace(text), 10, 64)
	switch found := run.count - run.whole; {
	case err == nil && (stated == found || stated == run.count):
		n := len(strings.TrimRight(match[0], "\r\n"))
		s.skip(n, n)
		run.counted = true
		return true
	case mark != "" && mark != "#", mark == "" && run.counted:
		s.fail(ErrSyntax, fmt.Sprintf("the count at the end of the line is %s, but there are %d digits so far", text, found))
	}
	return false
}
