package ntt

// Products that fit in the caches go to package fft. Their workspace is a small part of
// the budget, so they never need stages. Operands that lie on disk pass through it.

import (
	"cmp"
	"slices"

	"github.com/bigspill/bigspill/ntt/internal/fft"
)

// fourierShare is how many transforms must fit in the workspace for each thread. A sum in
// parts takes four.
const fourierShare = 4

func (m *Multiplier) longestFourier() int64 {
	threads := int64(max(m.mostThreads, 1))
	return (m.cfg.Maxblocksize - threads*fft.SpareWords) / fourierShare / min(threads, 2)
}

// fourierThreads returns how many threads a transform can keep busy.
func (m *Multiplier) fourierThreads(s fft.Shape) int {
	const digitsPerThread = 6 << 10
	return int(max(1, min(int64(m.mostThreads), s.Length()/digitsPerThread)))
}

func (m *Multiplier) fourierSeconds(s fft.Shape) float64 {
	const sharingPenalty = 1.15 // for digits that pass between the caches of threads
	if threads := m.fourierThreads(s); threads > 1 {
		return m.fft.Seconds(s) * sharingPenalty / float64(threads)
	}
	return m.fft.Seconds(s)
}

// fourierJob is a job with its workspace.
type fourierJob struct {
	*job
	transform fft.Job
	space     workspace
	number    []uint64 // N+2 words, for a factor on its way in or a sum on its way out

	// These are by buffer, for the factors that have been packed.
	seen  []seenFactor
	check *checker // nil unless a factor came from the disk

	room struct { // saves a short product from allocating the lists
		seen    [2]seenFactor
		buffers [2][]uint64
		fresh   [2]int
		sums    [1]fft.Sum
	}
	convolution fft.Convolution
}

// seenFactor is what is known of a factor once it is packed.
type seenFactor struct {
	norm    float64
	top     uint64
	checked bool
}

func (j *job) runFourier() error {
	buffers := j.buffersInSlots()
	if slices.ContainsFunc(j.sums, func(out output) bool { return len(out.terms) > 1 }) {
		buffers++
	}
	if done, err := j.withFourier(buffers, (*fourierJob).atOnce); done || err != nil {
		return err
	}
	if done, err := j.withFourier(3, (*fourierJob).inParts); done || err != nil {
		return err
	}
	return ErrTooLong
}

// withFourier reports false if so many buffers do not fit, or the work does.
func (j *job) withFourier(buffers int, work func(*fourierJob) (bool, error)) (bool, error) {
	const cacheLine = 8
	threads, length := j.fourierThreads(j.fourier), j.fourier.Length()
	spare, sum := threads*fft.SpareWords, ceilDiv(j.words()+2, cacheLine)*cacheLine
	words := int64(buffers)*length + sum + int64(spare)
	if words > j.store.MaxLease() {
		return false, nil
	}
	lease, err := j.store.Lease(j.ctx, words)
	if err != nil {
		return false, err
	}
	defer lease.Release()
	f := &fourierJob{job: j, space: lease.Words()}
	var each fft.Each
	if threads > 1 {
		each = j.workers.Each
	}
	f.transform = j.fft.NewJob(j.fourier, threads, each, f.space.take(spare))
	f.number = f.space.take(int(sum))[:j.words()+2]
	f.seen = append(f.room.seen[:0], make([]seenFactor, len(j.factors))...)
	return work(f)
}

func (f *fourierJob) newBuffer() []uint64 { return f.space.take(int(f.fourier.Length())) }

// atOnce transforms each factor once. It reports false if a sum fails the bound.
func (f *fourierJob) atOnce() (bool, error) {
	c := &f.convolution
	c.Buffers, c.Fresh, c.Sums = append(f.room.buffers[:0], f.stored...), f.room.fresh[:0], f.room.sums[:0]
	for b, stored := range c.Buffers {
		if stored == nil {
			c.Buffers[b] = f.newBuffer()
		}
	}
	if len(f.space) > 0 {
		c.Buffers, c.Product = append(c.Buffers, f.newBuffer()), len(c.Buffers)
	}
	for b, x := range f.factors {
		if !f.isFresh(b) {
			f.seen[b] = keptOf(f.kept, x).seen
			continue
		}
		if err := f.pack(c.Buffers[b], b); err != nil {
			return false, err
		}
		c.Fresh = append(c.Fresh, b)
	}
	for _, out := range f.sums {
		var norms float64
		for _, t := range out.terms {
			norms += f.seen[t.X].norm * f.seen[t.Y].norm
		}
		if !f.fourier.Proves(len(out.terms), norms) {
			return false, nil
		}
		c.Sums = append(c.Sums, fft.Sum{Buffer: out.buffer, Terms: out.terms})
	}
	f.transform.Convolve(c)
	if len(f.sums) == 0 {
		f.keeping = seenFactor{norm: f.seen[0].norm, top: f.seen[0].top}
	}
	for i := range f.sums {
		out := &f.sums[i]
		f.transform.Carry(f.number, c.Buffers[out.buffer], signOf(out.terms[0]))
		if err := f.deliver(out); err != nil {
			return false, err
		}
	}
	return true, f.ctx.Err()
}

func signOf(t term) float64 {
	if t.Negative {
		return -1
	}
	return 1
}

// inParts serves any sums with three buffers.
func (f *fourierJob) inParts() (bool, error) {
	total := f.newBuffer()
	f.convolution = fft.Convolution{
		Buffers: [][]uint64{f.newBuffer(), f.newBuffer()}, Fresh: []int{0, 1}, Sums: []fft.Sum{{Terms: []term{{X: 0, Y: 1}}}},
	}
	for i := range f.sums {
		clear(total)
		for _, t := range f.sums[i].terms {
			if done, err := f.addTerm(total, t); !done {
				return false, err
			}
		}
		f.transform.CarryTotal(f.number, total)
		if err := f.deliver(&f.sums[i]); err != nil {
			return false, err
		}
	}
	return len(f.sums) > 0, f.ctx.Err()
}

func (f *fourierJob) addTerm(total []uint64, t term) (bool, error) {
	x, y := f.convolution.Buffers[0], f.convolution.Buffers[1]
	for _, part := range [...]fft.Part{fft.Whole, fft.LowHalf, fft.HighHalf} {
		if err := cmp.Or(f.ctx.Err(), f.pack(x, t.X), f.pack(y, t.Y)); err != nil {
			return false, err
		}
		proved := f.fourier.Proves(1, f.transform.Take(x, part)*f.seen[t.Y].norm)
		if proved {
			f.transform.Convolve(&f.convolution)
			f.transform.AddPart(total, x, part, signOf(t))
		}
		if proved == (part == fft.Whole) {
			return proved, nil
		}
	}
	return true, nil
}

// pack fills a buffer from a factor.
func (f *fourierJob) pack(buffer []uint64, factor int) error {
	view, unpin, err := f.factors[factor].Pin()
	if err != nil {
		return err
	}
	defer unpin()
	words, seen := view.Words(), &f.seen[factor]
	if !view.InMemory() {
		words = f.number[:view.Len()]
		if err := view.Read(words, 0); err != nil {
			return err
		}
		if !seen.checked {
			f.checker().see(factor, words, 0)
			seen.checked = true
		}
	}
	if seen.norm = f.transform.Pack(buffer, words); len(words) > 0 {
		seen.top = words[len(words)-1]
	}
	return nil
}

func (f *fourierJob) checker() *checker {
	if f.check == nil {
		f.check = f.newChecker()
	}
	return f.check
}

// deliver stores a sum that has been carried. Digits have signs, so it is so far only
// congruent to the true one.
func (f *fourierJob) deliver(out *output) error {
	z, n := f.number, f.words()
	if f.longestTerm(out) <= n {
		for _, t := range out.terms {
			wrapped := int64(signOf(t)) * f.transform.Wrapped(f.lengths[t.X], f.lengths[t.Y], f.seen[t.X].top, f.seen[t.Y].top)
			fft.Add(z, -wrapped)
			fft.Add(z[n:], wrapped)
		}
	} else {
		for z[n] != 0 {
			above := int64(z[n])
			clear(z[n:])
			fft.Add(z, above)
		}
	}
	if err := out.into.Write(z[out.from:][:out.words], 0); err != nil || f.check == nil && !out.into.OnDisk() {
		return err
	}
	return f.verify(out)
}

func (f *fourierJob) verify(out *output) error {
	c := f.checker()
	for b, x := range f.factors {
		if !f.seen[b].checked {
			if err := f.seeAll(c, b, x); err != nil {
				return err
			}
			f.seen[b].checked = true
		}
	}
	borrowed := c.residue([]uint64{f.number[len(f.number)-1] >> 63}, int64(len(f.number)))
	return c.compare(c.residue(f.number, 0)+c.P-borrowed, out.terms)
}
