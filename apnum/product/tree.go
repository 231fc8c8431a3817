package product

// A product of many numbers of like size is cheapest as a balanced tree, since
// fast multiplication then sees operands of equal length. The tree is walked
// depth first and each operand is freed once used, so the numbers alive at any
// time add up to about twice the result.

import (
	"strconv"

	"github.com/bigspill/bigspill/apnum"
)

const (
	// leafWords is the length up to which factors are multiplied in place, a few
	// words at a time.
	leafWords = 64

	// leastTaskWords is the shortest product that is worth a thread.
	leastTaskWords = 1 << 10
	// tasksPerThread evens out the threads' loads.
	tasksPerThread = 4
	// halfShare is about the share of a node's time that each of its subtrees takes.
	halfShare = 0.45
)

// mulAndFree returns x·y and releases both.
func mulAndFree(x, y apnum.Int) apnum.Int {
	defer x.Release()
	defer y.Release()
	return x.Mul(y)
}

// replace releases *x and sets it to next: the step of a loop.
func replace(x *apnum.Int, next apnum.Int) {
	x.Release()
	*x = next
}

// A source opens its sequence of factors at an index. Each call of the function
// that it returns multiplies the next n of them.
type source func(first int64) (next func(n int64) apnum.Int)

// A tree multiplies the factors of a source.
type tree struct {
	eng         *apnum.Engine
	open        source
	factorWords int64 // about how long one factor is
	repeatable  bool  // the factors come in the same order in every run, so parts can be saved
}

// product multiplies the first count factors.
func (t tree) product(count int64) apnum.Int {
	if count == 0 {
		return t.eng.Int(1)
	}
	threads, tasks := t.eng.Config().NProcessors, int64(1)
	if threads > 1 {
		tasks = tasksPerThread * threads
	}
	return t.parallel(0, count, tasks)
}

// parallel shares factors among tasks. The two halves of a product that is long
// for the workspace take turns, and their multiplications use every thread.
func (t tree) parallel(first, count, tasks int64) apnum.Int {
	words := count * t.factorWords
	if count < 2 || !t.marks(count/2) && (tasks < 2 || words < 2*leastTaskWords) {
		return t.serial(t.open(first), count)
	}
	half := func(i int) apnum.Int {
		return t.part(i, [2]int64{first, first + count/2}[i], (count+int64(i))/2, tasks)
	}
	if tasks < 2 || t.eng.Concurrency(64*words/2) < 2 {
		left := half(0)
		if left.Err() != nil {
			return left
		}
		return mulAndFree(left, half(1))
	}
	tasks /= 2
	var halves [2]apnum.Int
	err := t.eng.Parallel(2, func(i int) error {
		halves[i] = half(i)
		return halves[i].Err()
	})
	if err != nil {
		release(halves[:])
		return t.eng.FailedInt(err)
	}
	return mulAndFree(halves[0], halves[1])
}

// part is parallel for one side of a node, as a step if it is long enough.
func (t tree) part(side int, first, count, tasks int64) apnum.Int {
	if !t.marks(count) {
		return t.parallel(first, count, tasks)
	}
	x, _ := apnum.Resume(t.eng, apnum.Step{Name: strconv.Itoa(side), Optional: true, Share: halfShare}, func(eng *apnum.Engine) apnum.Int {
		t.eng = eng
		return t.parallel(first, count, tasks)
	})
	return x
}

// marks reports whether the product of count factors is a step. Each step opens the
// source anew, so they stop well above the length that the engine would track.
func (t tree) marks(count int64) bool { return t.repeatable && t.eng.Tracks(2*count*t.factorWords) }

func (t tree) serial(next func(n int64) apnum.Int, count int64) apnum.Int {
	if count == 1 || count*t.factorWords <= leafWords {
		return next(count)
	}
	left := t.serial(next, count/2)
	if left.Err() != nil {
		return left
	}
	return mulAndFree(left, t.serial(next, count-count/2))
}
