package storage

import "sync"

// A pool is a scratch file that many arrays share, so that any number of them need
// one descriptor and no call to create or remove a file.
type pool struct {
	scratch *scratch
	dirs    []*scratchDir
	direct  bool

	mu     sync.Mutex
	file   *scratchFile
	vacant freeList
}

// take returns a place for so many words, in whole units.
func (p *pool) take(words, unit int64) (*scratchFile, extent, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.file == nil {
		f, err := p.scratch.create(p.dirs, p.direct)
		if err != nil {
			return nil, extent{}, err
		}
		p.file = f
	}
	words = roundUp(max(words, 1), unit)
	if place, ok := p.vacant.take(words, unit, anywhere); ok {
		return p.file, place, nil
	}
	size := p.file.size
	start := roundUp(size-p.vacant.tail(size), unit)
	if err := p.file.resize(roundUp(start+words, mapAlignWords)); err != nil {
		return nil, extent{}, err
	}
	p.vacant.put(extent{size, p.file.size - size})
	place, _ := p.vacant.take(words, unit, anywhere)
	return p.file, place, nil
}

func (p *pool) put(place extent) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.vacant.put(place)
}

// shrink gives back the vacant end of the file, if it is longer than spare words.
func (p *pool) shrink(spare int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.file == nil {
		return
	}
	size := p.file.size
	if tail := p.vacant.tail(size); tail > spare && p.file.resize(size-tail) == nil {
		p.vacant.remove(extent{size - tail, tail})
	}
}

func (p *pool) close() {
	if p.file != nil {
		p.scratch.remove(p.file)
	}
}
