package apnum

import (
	"cmp"
	"io"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// PiDigits says what [Engine.WritePi] writes.
type PiDigits struct {
	Count     int64 // of digits after the point
	Base      int   // from 2 to 36; 0 means 10
	Algorithm PiAlgorithm
	// Progress, if set, is told the stage ("pi" or "digits") and about what share
	// of the whole is done. Calls never overlap, but come from any goroutine.
	Progress func(stage string, done float64)
}

// EstimatePi estimates [Engine.WritePi].
func (e *Engine) EstimatePi(d PiDigits) Estimate {
	base := cmp.Or(d.Base, 10)
	p := DigitsIn(min(d.Count, int64(maxPrecision))+1, base)
	return e.estimate(seriesCopies*float64(p), func(c call) nat.Cost {
		requireBase(base)
		return d.Algorithm.constant().Cost(c.arith(p)).Then(c.TextCost(d.Count, base, false))
	})
}

// WritePi writes π up to a number of digits after the point, with no newline.
// They are π's own digits: the last is not rounded. The text is never held in memory.
func (e *Engine) WritePi(w io.Writer, d PiDigits) error {
	if d.Progress != nil {
		e = e.WithProgress(func(p Progress) { d.Progress(p.Stage, p.Done) })
	}
	return e.run(func(c call) {
		base := cmp.Or(d.Base, 10)
		requireBase(base)
		require(d.Count >= 0, "a negative number of digits")
		pi := d.Algorithm.constant()
		c.arith(DigitsIn(min(d.Count, int64(maxPrecision))+1, base)).Retry(func(a ball.Arith) (certain bool) {
			whole, piShare := nat.Cost{Seconds: 1e-3}, 0.8
			if a.S.Tracks(nat.LimbsFor(a.Prec)) {
				series := pi.Cost(a)
				whole = series.Then(a.S.TextCost(d.Count, base, false))
				piShare = series.Seconds / whole.Seconds
			}
			a.S.Do(nat.Step{Time: whole.Time()}, func(s *nat.Scope) {
				var x ball.Ball
				s.Do(nat.Step{Stage: "pi", Share: piShare}, func(s *nat.Scope) {
					a := ball.Arith{S: s, Prec: a.Prec}
					x = a.Keep(pi.Approx(a))
				})
				s.Do(nat.Step{Stage: "digits", Share: 1 - piShare}, func(inner *nat.Scope) {
					a := ball.Arith{S: inner, Prec: a.Prec}
					a.Share(x)
					s.Drop(x.Mid.Abs)
					var digits nat.Digits
					var units int64
					if digits, units, certain = a.Expand(x, d.Count, base); certain {
						numeral{digits: digits, first: digits.Len(), point: units, last: units - d.Count}.write(c.writer(w))
					}
				})
			})
			return certain
		})
	})
}
