package series

import "math"

// reportedTerms returns the length from which joins count as progress.
func (s *summation) reportedTerms() int64 { return max(s.terms>>12, s.leafTerms) + 1 }

// weight estimates the time of a join, which rises a little faster than its
// length. The shortest that count stand for those below them too.
func (s *summation) weight(terms int64) float64 {
	level := math.Log2(float64(terms))
	if terms/2 < s.reportedTerms() {
		return float64(terms) * level * level / 2
	}
	return float64(terms) * level
}

func (s *summation) report(terms int64) {
	if s.Progress == nil || terms < s.reportedTerms() {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.done += s.weight(terms)
	s.Progress(min(s.done/s.work, 1))
}
