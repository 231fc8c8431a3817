package calc

// Each number has a handle on the Go heap, wherever its limbs are, and a complex
// fraction has four. So once a script has many variables, the exact values of further
// ones are parked: written end to end in a spool, and read back at each use.

import (
	"context"
	"io"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/cmd/bigspill/internal/calc/num"
	"github.com/bigspill/bigspill/storage"
)

const (
	unparkedSteps = 2000
	longestParked = 1 << 24 // bits; beyond it, the handles are too few to matter
	leastWaste    = 1 << 24 // bytes, before the spool is written afresh
)

type parking struct {
	spool  *storage.Spool
	places map[*formula]place
	used   int64 // bytes of the spool that hold live values
}

// A place is where the number files of the real and the imaginary part lie.
type place struct{ start, middle, end int64 }

// park moves the value of f, if that is worth it. A value that cannot be written stays.
func (c *Calculator) park(f *formula) {
	p, v := &c.parking, f.value
	if c.steps <= unparkedSteps || !v.isExact() || v.power != nil {
		return
	}
	_ = num.Run(c.context(0), func(s *scope) {
		if length(s, v.number.Re)+length(s, v.number.Im) > longestParked {
			return
		}
		if p.spool == nil || p.size() > 2*p.used+leastWaste {
			p.renew(c.eng.Store())
		}
		at := place{start: p.size()}
		try.Check(s.Rat(v.number.Re).WriteBinary(p.spool))
		at.middle = p.size()
		try.Check(s.Rat(v.number.Im).WriteBinary(p.spool))
		at.end = p.size()
		p.places[f], p.used = at, p.used+at.end-at.start
		v.release()
		f.value.number = num.Number{}
	})
}

func (p *parking) size() int64 { return p.spool.Contents().Size() }

// renew copies the live values to a new spool.
func (p *parking) renew(store *storage.Store) {
	next := parking{store.NewSpool(context.Background()), map[*formula]place{}, p.used}
	defer func() { next.close() }()
	buffer := make([]byte, 32<<10)
	for f, at := range p.places {
		shift := next.size() - at.start
		try.Must(io.CopyBuffer(next.spool, io.NewSectionReader(p.spool.Contents(), at.start, at.end-at.start), buffer))
		next.places[f] = place{at.start + shift, at.middle + shift, at.end + shift}
	}
	*p, next = next, *p
}

// valueOf returns a copy of the value of a variable, which the caller owns.
func (c *Calculator) valueOf(f *formula) (v value, err error) {
	at, isParked := c.parking.places[f]
	if !isParked {
		return f.value.in(c.eng), nil
	}
	err = num.Run(c.context(0), func(s *scope) {
		read := func(from, to int64) apnum.Number {
			return try.Must(c.eng.ReadNumber(io.NewSectionReader(c.parking.spool.Contents(), from, to-from), 0))
		}
		v = loaded(s, read(at.start, at.middle), read(at.middle, at.end)).clone()
	})
	v.rounded = f.value.rounded
	return v, err
}

func (p *parking) forget(f *formula) {
	p.used -= p.places[f].end - p.places[f].start
	delete(p.places, f)
}

func (p *parking) close() {
	if p.spool != nil {
		p.spool.Release()
	}
	*p = parking{}
}
