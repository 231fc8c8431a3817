package modp

// Harvey's bucket tables. Each word of parities costs one multiplication: its
// weight is added to eight buckets, one for the value of each of its bytes. The
// weights of the bits within a word are applied once, at the end.
//
// The buckets are not reduced. Each word adds less than p to those of a byte
// position, so they are drained after 2^64/p words.

// minBucketPrime is the least prime for which emptying the buckets pays.
const minBucketPrime = 1 << 13

type buckets [8][256]uint64

func (s *Solver) bucketSum() uint64 {
	const wordsPerPoll = 1 << 20
	if s.buckets == nil {
		s.buckets = new(buckets)
	}
	g := &s.group
	var weights bitWeights
	weights.fill(g)
	orbits := g.cosets()
	words := orbits.length / 64
	toTail := g.repeat(g.half, 64*words)

	total, start, room := uint64(0), g.origin(), ^uint64(0)/g.p
	for range orbits.count {
		y, weight := g.plain(start.y), g.plain(start.chi)
		for left := words; left > 0 && !s.stopped(); {
			n := min(left, room, wordsPerPoll)
			y, weight = s.buckets.collect(g.field, g.twist, y, weight, weights[64], n)
			if left, room = left-n, room-n; room == 0 {
				total, room = g.add(total, s.buckets.drain(g, &weights)), ^uint64(0)/g.p
			}
		}
		total = g.add(total, weights.sum(g, g.move(start, toTail), orbits.length%64))
		start = g.move(start, orbits.step)
	}
	return g.add(total, s.buckets.drain(g, &weights))
}

func (b *buckets) collect(f field, twist, y, weight uint64, ratio scalar, words uint64) (_, _ uint64) {
	for range words {
		var parities uint64
		parities, y = f.nextBits(y)
		parities = twisted(parities, y, twist)
		b[0][byte(parities)] += weight
		b[1][byte(parities>>8)] += weight
		b[2][byte(parities>>16)] += weight
		b[3][byte(parities>>24)] += weight
		b[4][byte(parities>>32)] += weight
		b[5][byte(parities>>40)] += weight
		b[6][byte(parities>>48)] += weight
		b[7][byte(parities>>56)] += weight
		weight = f.times(weight, ratio)
	}
	return y, weight
}

// drain returns the sum that the buckets stand for, and empties them. Folding a
// table in half gives the balance of its top bit and the table of the other bits.
func (b *buckets) drain(g *group, weights *bitWeights) uint64 {
	var total uint64
	for position := range b {
		table := b[position][:]
		for bit := 7; bit >= 0; bit-- {
			var even, odd uint64
			low, high := table[:1<<bit], table[1<<bit:2<<bit]
			for i := range low {
				even, odd = even+low[i], odd+high[i]
				low[i] += high[i]
			}
			weight := weights[8*position+bit]
			total = g.add(total, g.sub(g.times(even, weight), g.times(odd, weight)))
		}
	}
	*b = buckets{}
	return total
}
