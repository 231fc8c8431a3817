package apnum

import (
	"fmt"
	"iter"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Product returns the product of a stream of numbers, by a balanced tree. That of
// none is 1.
//
// Like [Engine.Remainders] and [Engine.BatchGCD], it copies each number as it arrives,
// so the stream may release that afterwards. Any count of them keeps to Ramsize.
func (e *Engine) Product(numbers iter.Seq[Int]) Int {
	l, err := e.gather(numbers)
	if err != nil {
		return failed(e, err)
	}
	defer l.release()
	return e.compute(func(c call) nat.Signed {
		switch {
		case l.firstZero > 0:
			return nat.Signed{}
		case l.count == 0:
			return nat.Int64(1)
		}
		return c.Product(c.inList(l)).WithSign(l.negative)
	})
}

// Remainders yields x.Mod(m) for each m of a stream in turn, by a remainder tree.
// It reads the whole stream first. An error is the last thing that it yields.
func (e *Engine) Remainders(x Int, moduli iter.Seq[Int]) iter.Seq2[Int, error] {
	return func(yield func(Int, error) bool) {
		e.forEach(moduli, yield, func(c call, l *list) nat.Nat {
			if l.firstZero > 0 {
				nat.Check(fmt.Errorf("%w: modulus number %d is 0", ErrDivisionByZero, l.firstZero))
			}
			n, moduli := c.in(x), c.inList(l)
			if n.Neg {
				return c.Remainders(c.mod(n, c.Product(moduli)), moduli)
			}
			return c.Remainders(n.Abs, moduli)
		}, Int.Clone)
	}
}

// BatchGCD yields, for each number of a stream in turn, its greatest common divisor
// with the product of all the others. None may be 0. It reads the whole stream first,
// and takes scratch space of up to 20 times its size. An error is the last thing
// that it yields.
func (e *Engine) BatchGCD(numbers iter.Seq[Int]) iter.Seq2[Int, error] {
	return func(yield func(Int, error) bool) {
		one := e.Int(1)
		e.forEach(numbers, yield, func(c call, l *list) nat.Nat {
			require(l.firstZero == 0, fmt.Sprintf("number %d of a batch GCD is 0", l.firstZero))
			return c.BatchGCD(c.inList(l))
		}, one.Add)
	}
}

// forEach yields the results of a tree that has one for each number, each passed
// through finish.
func (e *Engine) forEach(numbers iter.Seq[Int], yield func(Int, error) bool, tree func(call, *list) nat.Nat, finish func(Int) Int) {
	l, err := e.gather(numbers)
	if err != nil {
		yield(failed(e, err), err)
		return
	}
	defer l.release()
	if l.count == 0 && l.firstZero == 0 {
		return
	}
	results := e.compute(func(c call) nat.Signed { return tree(c, l).Signed() })
	defer results.Release()
	if err := results.Err(); err != nil {
		yield(failed(e, err), err)
		return
	}
	for entry := range l.entries(results) {
		z := finish(entry)
		entry.Release()
		if err := z.Err(); !yield(z, err) || err != nil {
			return
		}
	}
}
