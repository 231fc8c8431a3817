package bern

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
)

// A Part is what a table shows of each fraction.
type Part int

// The parts.
const (
	PartFraction Part = iota // numerator/denominator, or the numerator alone if that is 1
	PartNumerator
	PartDenominator
)

// A Layout says what the rows of a table hold. The zero Layout gives "k<TAB>B_k". One with
// a Part or Even has a space for the tab, as the b-files of the OEIS do.
type Layout struct {
	Part Part
	Even bool // row n holds B_2n
	Plus bool // B_1 is 1/2
}

// Separator returns what stands between the columns.
func (l Layout) Separator() string {
	if l.Part == PartFraction && !l.Even {
		return "\t"
	}
	return " "
}

// WriteTable writes the rows from first to last inclusive in decimal, each with a
// newline. It computes them as [Range] does, and converts them on all threads.
func WriteTable(eng *apnum.Engine, w io.Writer, first, last int64, layout Layout, opts ...Option) (err error) {
	defer try.Catch(&err)
	o, step := collect(opts), int64(1)
	requireRange(first, last)
	require(PartFraction <= layout.Part && layout.Part <= PartDenominator, "there is no part %d", layout.Part)
	if layout.Even {
		require(last <= math.MaxInt64/2, "the index 2·%d is not below 2^63", last)
		step = 2
	}
	if layout.Part == PartDenominator {
		for n := first; n <= last && n >= 0; n++ {
			try.Check(cancelled(eng))
			layout.writeRow(w, n, try.Must(Denominator(eng, step*n)).WriteText)
		}
		return nil
	}
	p := printer{eng: eng, w: w, Layout: layout, step: step}
	eachBatch(eng, step*first, step*last, o, p.print)
	p.flush()
	return nil
}

func (l Layout) writeRow(w io.Writer, n int64, writeText func(w io.Writer, base int) error) {
	try.Must(fmt.Fprint(w, n, l.Separator()))
	try.Check(writeText(w, 10))
	try.Must(io.WriteString(w, "\n"))
}

// A printer converts a batch while it writes the one before.
type printer struct {
	Layout
	eng     *apnum.Engine
	w       io.Writer
	step    int64
	pending [][]byte
	spaces  [2][]byte // for the text of each batch in turn
}

func (p *printer) print(batch []entry) {
	// Only the last number can be too long for a batch, and it has all threads to itself.
	if last := batch[len(batch)-1]; roughBits(last.k) > batchBits(p.eng) {
		if len(batch) > 1 {
			p.print(batch[:len(batch)-1])
		}
		p.flush()
		p.writeEntry(p.w, last)
		return
	}
	texts := p.carve(batch)
	inLanes(p.eng, len(batch)+1, len(batch)+1, func(i int) {
		if i == 0 {
			p.flush()
			return
		}
		text := bytes.NewBuffer(texts[i-1])
		p.writeEntry(text, batch[i-1])
		texts[i-1] = text.Bytes()
	})
	p.pending = texts
}

// carve returns an empty slice for each entry, which its text is unlikely to outgrow.
func (p *printer) carve(batch []entry) (texts [][]byte) {
	room := func(e entry) int { return int(roughBits(e.k) * math.Ln2 / math.Ln10) }
	total := 0
	for _, e := range batch {
		total += room(e)
	}
	space := slices.Grow(p.spaces[0][:0], total)
	p.spaces = [2][]byte{p.spaces[1], space}
	for _, e := range batch {
		texts, space = append(texts, space[:0:room(e)]), space[room(e):cap(space)]
	}
	return texts
}

func (p *printer) flush() {
	for _, text := range p.pending {
		try.Must(p.w.Write(text))
	}
	p.pending = nil
}

func (p *printer) writeEntry(w io.Writer, e entry) {
	if e.k%p.step != 0 {
		return
	}
	if p.Plus && e.k == 1 {
		e.b = e.b.Neg()
	}
	if p.Part == PartFraction {
		p.writeRow(w, e.k/p.step, e.b.WriteText)
		return
	}
	num := e.b.Num()
	defer num.Release()
	p.writeRow(w, e.k/p.step, num.WriteText)
}
