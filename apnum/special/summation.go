package special

import (
	"math"

	"github.com/bigspill/bigspill/apnum/internal/ball"
	engine "github.com/bigspill/bigspill/apnum/internal/series"
)

// The ways to add up the first n terms of a series. Each works on balls, so the choice
// among them and their precisions can cost time, but never a digit.

// leastForEngine is the precision from which the series engine repays its planning.
const leastForEngine = 1 << 12

// sumAsPlanned chooses the way, and adds the bound on the tail.
func (c calc) sumAsPlanned(s series, p plan) dual {
	n, rise := float64(p.terms), float64(p.peak.Top())
	if c.noteScale(rise); s.cancels() {
		c = c.more(rise)
	}
	c = c.more(math.Log2(n) + 2)
	height, prec := s.height(p.terms), float64(c.Prec)
	isShort := s.z.isExact() && 64*(height+float64(s.z.height())) < prec
	if splitting := 30 * n * (height + float64(s.z.height())) / prec; isShort {
		c.budget(splitting, 0)
	}
	c.S.Require(engine.RoomPerBit * prec)
	sum := c.localDual(func(c calc) dual {
		switch ratios, inWords := c.wordRatios(s, p.terms); {
		case isShort && c.Prec >= leastForEngine && c.suitsEngine(s):
			return c.byEngine(s, p.terms)
		case isShort && (!inWords || c.Prec >= 16*leastForEngine):
			return c.bySplitting(s, p.terms)
		case inWords:
			c.budget(2*math.Sqrt(n), n)
			return c.byRows(s, p, &ratios)
		case 8*height < prec:
			c.budget(2*math.Sqrt(n), n*(3+height/32))
			return c.byRows(s, p, nil)
		}
		c.budget(n*float64(4+len(s.upper)+len(s.lower)), 0)
		return c.bySplitting(s, p.terms)
	})
	if sum.v = c.widen(sum.v, p.tail, s.isReal()); s.moves() {
		sum.d = c.widen(sum.derivative(), p.tail, s.isReal())
	}
	return sum
}

// suitsEngine reports whether s is real, and has no factor that is a multiple of ε.
func (c calc) suitsEngine(s series) bool {
	const longest = 1 << 12 // bits of a coefficient, which the engine keeps on the heap
	return s.isReal() && s.z.height() < longest &&
		s.all(func(p parameter) bool { return p.v.height() < longest && (p.slope == 0 || !c.isPole(p.v)) })
}

// byEngine hands a series of real fractions to the series engine, whose k counts from 1.
func (c calc) byEngine(s series, n int64) dual {
	if n == 1 {
		return dual{v: whole(1)}
	}
	sides := [2]engine.Polynomial{engine.PolyOf(s.z.top.X.Mid.Signed), engine.PolyOf(s.z.den.Signed())}
	order := 0
	for i, parameters := range [2][]parameter{s.upper, s.lower} {
		for _, p := range parameters {
			den := p.v.den.Signed()
			factor := engine.PolyOf(c.S.SubSigned(p.v.top.X.Mid.Signed, den), den)
			if p.slope != 0 {
				factor, order = engine.Perturbed(factor, engine.PolyOf(den).Mul(engine.Poly(p.slope))), 1
			}
			sides[i], sides[1-i] = sides[i].Mul(factor), sides[1-i].Mul(engine.PolyOf(den))
		}
	}
	t, q := engine.Series{A: sides[0], P: sides[0], Q: sides[1], Order: order}.SumTo(c.Arith, n-1)
	t.Divide(c.Arith, q)
	sum := dual{v: c.plus(inexact(t[0].Point()), 1)}
	if order > 0 {
		sum.d = inexact(t[1].Point())
	}
	return sum
}

// terms returns the numerator and the denominator of a fraction, or else x and 1.
func terms(x *num) (top, den *num) {
	if !x.isExact() {
		return x, whole(1)
	}
	return numOf(x.top, whole(1).den), integerOf(x.den.Signed())
}

// A line is a parameter plus k, times its denominator.
type line struct {
	at   dual // k = 0
	step *num
}

func (c calc) lineOf(p parameter) line {
	top, den := terms(p.v)
	l := line{dual{v: top}, den}
	if p.slope != 0 {
		l.at.d = c.mul(den, whole(p.slope))
	}
	return l
}

func (c calc) valueOf(l line, k int64) dual {
	return dual{c.add(l.at.v, c.mul(l.step, whole(k))), l.at.d}
}

// ratios returns the function that gives t(k+1)/t(k) as P/Q, with x in place of z. Both
// are integers if the parameters are fractions.
func (c calc) ratios(s series, x *num) func(c calc, k int64) (p, q dual) {
	var lines [2][]line
	var constants [2]*num
	constants[0], constants[1] = terms(x)
	for i, parameters := range [2][]parameter{s.upper, s.lower} {
		for _, p := range parameters {
			l := c.lineOf(p)
			lines[i], constants[1-i] = append(lines[i], l), c.mul(constants[1-i], l.step)
		}
	}
	side := func(c calc, i int, k int64) dual {
		product := dual{v: constants[i]}
		for _, l := range lines[i] {
			product = c.mulDuals(product, c.valueOf(l, k))
		}
		return product
	}
	return func(c calc, k int64) (p, q dual) { return side(c, 0, k), side(c, 1, k) }
}

// bySplitting is plain binary splitting, for what the series engine does not take:
// complex fractions, and balls. Of a stretch of ratios, P/Q is the product, and T/Q
// the sum of the partial products.
func (c calc) bySplitting(s series, n int64) dual {
	if n == 1 {
		return dual{v: whole(1)}
	}
	ratio := c.ratios(s, s.z)
	var split func(c calc, lo, hi int64) (p, q, t dual)
	split = func(c calc, lo, hi int64) (p, q, t dual) {
		c.S.Poll()
		c.Arith = c.Open()
		defer c.Close()
		if hi-lo == 1 {
			p, q = ratio(c, lo)
			return c.keepDual(p), c.keepDual(q), c.keepDual(p)
		}
		p1, q1, t1 := split(c, lo, (lo+hi)/2)
		p2, q2, t2 := split(c, (lo+hi)/2, hi)
		if hi < n-1 {
			p = c.keepDual(c.mulDuals(p1, p2))
		}
		return p, c.keepDual(c.mulDuals(q1, q2)), c.keepDual(c.addDuals(c.mulDuals(t1, q2), c.mulDuals(p1, t2)))
	}
	_, q, t := split(c, 0, n-1)
	return c.quoDuals(c.addDuals(t, q), q)
}

// powers returns x⁰ to x^m, with exponents that are multiples of 64. Each is a product of
// two near halves, so that complex balls widen only log m times.
func (c calc) powers(x *num, m int64) []*num {
	z := c.point(x)
	table := append(make([]*num, 0, m+1), whole(1), inexact(ball.Point{X: c.aligned(z.X), Y: c.aligned(z.Y)}))
	for i := int64(2); i <= m; i++ {
		table = append(table, c.mul(table[i/2], table[i-i/2]))
	}
	return table
}

func (c calc) aligned(x ball.Ball) ball.Ball {
	if x = c.Trim(x); x.Mid.Exp&63 != 0 {
		x.Mid = ball.Dyadic{Signed: c.Fixed(x.Mid, x.Mid.Exp&^63), Exp: x.Mid.Exp &^ 63}
	}
	return x
}

// byRows is Smith's rectangular splitting, for short parameters and any z. Horner's rule
// runs down a row of m terms with a table of the powers of z, and so with short factors
// only. It takes one long product, by z^m, to the next row. Each row has only the bits
// that the size of its terms calls for.
func (c calc) byRows(s series, p plan, words *wordRatios) dual {
	const widest, leastToTaper = 256, 1024
	rowCost := 0.6 + 1200/float64(c.Prec) // beside that of a power
	m := min(int64(math.Sqrt(float64(p.terms)*rowCost))+1, widest, p.terms)
	var table []*num
	var shrink float64 // by which z^m is below 1, in bits
	if words != nil && words.takeIn(s.z) {
		m = widest
	} else {
		table, shrink = c.powers(s.z, m), max(-float64(m)*s.z.log2(), 0)
	}
	var ratio func(calc, int64) (p, q dual)
	if words == nil {
		ratio = c.ratios(s, whole(1))
	}
	var sizes []int64 // of the terms that start the rows, below the peak
	rows := (p.terms-1)/m + 1
	if c.Prec >= leastToTaper && rows < 1<<14 {
		for w := c.newWalk(s); int64(len(sizes)) <= rows; {
			if w.k >= min(int64(len(sizes))*m, p.terms-1) {
				sizes = append(sizes, min(w.term.Top()-p.peak.Top(), 0))
			} else {
				w.advance()
			}
		}
	}
	sum := dual{v: whole(0)}
	for row := rows - 1; row >= 0; row-- {
		lo, hi := row*m, min(row*m+m, p.terms)
		// An error in this row counts as often as its largest coefficient does.
		weight := int64(min(shrink, float64(c.Prec)))
		if sizes != nil {
			weight = max(sizes[row], sizes[row+1]+weight)
		}
		unit := -c.Prec - weight - 4
		c.updateDual(&sum, func(c calc) dual {
			later := sum
			if table != nil && hi < p.terms {
				if sizes != nil {
					top := max(sum.v.above().Top(), sum.derivative().above().Top()) + table[m].above().Top()
					later = c.at(min(max(top, unit)-unit+4, c.Prec+64)).scaleDual(sum, table[m])
				} else {
					later = c.scaleDual(sum, table[m])
				}
			}
			if words != nil {
				return c.rowInWords(later, words, table, lo, hi, unit)
			}
			c = c.at(c.Prec + min(weight, 0) + 16)
			later = c.localDual(func(calc) dual { return later })
			for k := hi - 1; k >= lo; k-- {
				c.updateDual(&later, func(c calc) dual {
					if k == p.terms-1 {
						return dual{v: c.blur(table[k-lo])}
					}
					up, down := ratio(c, k)
					return c.addDuals(c.quoDuals(c.mulDuals(later, up), down), dual{v: c.blur(table[k-lo])})
				})
			}
			return later
		})
	}
	return sum
}
