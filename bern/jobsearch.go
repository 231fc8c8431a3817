package bern

import (
	"math"
	"time"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/ledger"
	"github.com/bigspill/bigspill/storage/jobdir"
)

// pairsName is the checkpoint of a finished search, which supersedes all others.
const pairsName = "pairs"

// searchInterval is the time between the saves of a search.
const searchInterval = 5 * time.Second

// CreateIrregularJob is [CreateJob] for the search of [Irregular], whose pairs [Job.Pairs]
// visits. Each shard is a range of primes, and all have about the same cost.
func CreateIrregularJob(eng *apnum.Engine, dir string, first, last uint64, shards int, opts ...Option) (_ *Job, err error) {
	defer try.Catch(&err)
	j, name := newJob(eng, dir, opts), searchName(first, last)
	requireSearch(first, last)
	j.start(name, shards, func() jobTerms {
		terms := jobTerms{Shards: shards, Name: name, Cuts: []uint64{first}}
		lo, hi := float64(first), float64(last+1)
		for i := 1; i < shards; i++ {
			cut := uint64(math.Sqrt(lo*lo + (hi-lo)*(hi+lo)*float64(i)/float64(shards)))
			terms.Cuts = append(terms.Cuts, min(max(cut, first), last))
		}
		terms.Cuts = append(terms.Cuts, last+1)
		return terms
	})
	return j, nil
}

// Pairs is [Job.Number] for a search. It calls visit with each pair, in order, and does
// whatever work the job lacks on the way. The error of visit ends it and is returned.
func (j *Job) Pairs(visit func(Pair) error) (err error) {
	defer try.Catch(&err)
	require(j.Kind() == JobIrregular, "the job in %s is no search for irregular pairs", j.dir.Path())
	j.acquire()
	try.Check(j.dir.Repair(j.manifest))
	var latest uint64 // a second try after a fault meets some pairs again
	once := func(pair Pair) {
		if pair.word() > latest {
			try.Check(visit(pair))
			latest = pair.word()
		}
	}
	return j.held.Run(func(eng *apnum.Engine) (err error) {
		defer try.Catch(&err)
		list := try.Must(apnum.Resume(eng, apnum.Step{Name: pairsName, Stage: "primes"}, func(eng *apnum.Engine) apnum.Int {
			return j.joinPairs(eng, once)
		}))
		defer list.Release()
		eachPair(list, once)
		return nil
	})
}

// FinishPairs is [Job.Finish] for a search.
func (j *Job) FinishPairs(visit func(Pair) error) (err error) {
	defer try.Catch(&err)
	j.requireShards()
	return j.Pairs(visit)
}

// joinPairs visits and returns the pairs of all shards, and searches those that have no sound file.
func (j *Job) joinPairs(eng *apnum.Engine, visit func(Pair)) (list apnum.Int) {
	shards, cuts := j.newShardSet(), j.terms.Cuts
	for i := range len(cuts) - 1 {
		share := searchShare(cuts[i], cuts[i+1], cuts[0], cuts[len(cuts)-1])
		if numbers := try.Must(shards.numbers(i)); numbers != nil {
			eachPair(numbers[0], visit)
			appendPairs(&list, numbers[0])
			eng.Skip(share)
			continue
		}
		try.Check(eng.Do(apnum.Step{Share: share}, func(eng *apnum.Engine) error {
			appendPairs(&list, j.search(eng, i, visit))
			return nil
		}))
	}
	return list
}

func (j *Job) search(eng *apnum.Engine, shard int, visit func(Pair)) apnum.Int {
	lo, hi := j.terms.Cuts[shard], j.terms.Cuts[shard+1]
	if lo < hi {
		requireSearchRoom(eng, lo, hi-1)
	}
	return searchPairs(eng, lo, hi, visit)
}

// searchShard writes the file of a shard, whose one number is its list of pairs.
func (j *Job) searchShard(eng *apnum.Engine, shard int, dir jobdir.Dir) (err error) {
	defer try.Catch(&err)
	list := j.search(eng, shard, func(Pair) {})
	defer list.Release()
	j.writeShard(shard, dir, func(ledger.ResidueVisitor) error { return nil }, []apnum.Int{list})
	return nil
}
