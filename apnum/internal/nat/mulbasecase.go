package nat

import (
	"github.com/bigspill/bigspill/apnum/internal/limb"
	"github.com/bigspill/bigspill/storage"
)

// longestBasecase bounds the shorter factor of package limb's methods, and the
// pieces of the longer one, so that they fit in any workspace.
const longestBasecase = 2048

// LongestBasecase returns the length up to which two factors take no transform, and may be in memory.
func (s *Scope) LongestBasecase() int64 {
	return min(s.m.cfg.Nttthreshold, s.m.cfg.Memorythreshold, longestBare)
}

// longestBare keeps what [Scope.OnBareLimbs] is asked for small.
const longestBare = 256

// OnBareLimbs lends n words to a computation of up to [Scope.LongestBasecase] limbs, and returns a
// copy of its result. The computation must not use s.
func (s *Scope) OnBareLimbs(n int64, compute func(room []uint64) []uint64) Nat {
	room, _ := s.m.rooms.Get().(*[]uint64)
	if room == nil || int64(len(*room)) < n {
		room = new(make([]uint64, n))
	}
	defer s.m.rooms.Put(room)
	return s.Clone(FromWords(compute(*room)))
}

// mulBasecase returns x·y, for x no shorter than y.
func (s *Scope) mulBasecase(x, y Nat) Nat {
	z := s.Alloc(x.Len() + y.Len())
	if x.Len() <= longestBasecase && z.InMemory() && x.span.InMemory() && y.span.InMemory() {
		scratch, release := s.workspace(int64(s.m.basecase.MulScratch(int(x.Len()), int(y.Len()))))
		s.m.basecase.Mul(z.Words(), x.Words(), y.Words(), scratch)
		release()
	} else {
		s.mulStreaming(z, x.span, y.span)
	}
	return s.Finish(z)
}

// mulStreaming takes x a block at a time, and keeps the top of each product to
// add to the next. It checks a product on disk as the blocks pass.
func (s *Scope) mulStreaming(z, x, y storage.Span) {
	n, block := y.Len(), min(x.Len(), longestBasecase)
	checked, xResidue, zResidue := anyOnDisk(x, y, z), newResidue(checkPrime), newResidue(checkPrime)
	if checked {
		block = min(x.Len(), max(block, s.m.store.BlockWords()))
	}
	buffer, release := s.workspace(2*block + 3*n + int64(s.m.basecase.MulScratch(int(block), int(n))))
	defer release()
	piece, product, rest := buffer[:block], buffer[block:][:block+n], buffer[2*block+n:]
	factor, carried, scratch := load(y, rest[:n]), rest[n:2*n], rest[2*n:]
	clear(carried)
	for at := int64(0); at < x.Len(); at += block {
		s.Poll()
		count := min(block, x.Len()-at)
		limbs := load(x.Slice(at, at+count), piece)
		s.m.basecase.Mul(product[:count+n], limbs, factor, scratch)
		limb.Add1(product[n:count+n], product[n:count+n], limb.Add(product[:n], product[:n], carried))
		if Check(z.Write(product[:count], at)); checked {
			xResidue.append(limbs)
			zResidue.append(product[:count])
		}
		copy(carried, product[count:])
	}
	if Check(z.Write(carried, x.Len())); checked {
		zResidue.append(carried)
		assertProduct(zResidue.value, xResidue.value, limb.Mod1(factor, checkPrime, 0))
	}
}
