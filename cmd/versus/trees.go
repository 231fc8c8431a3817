package main

import (
	"errors"
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/versus/internal/gmp"
)

var fibContest = contest{
	name: "fib", about: "Compute the Fibonacci number F(N)",
	sizes: []string{"1e5", "1e7", "1e9"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		return intTrial(r, func() (apnum.Int, error) { return eng.Fibonacci(int64(r.n)), nil })
	},
	peers: []entrant{{"gmp", 0, func(r *ring) trial {
		return gmpTrial(r, func(z gmp.Int) { z.Fibonacci(r.n) })
	}}},
}

// batchOperand returns odd number i of 1024 bits.
func batchOperand(i uint64) []uint64 {
	words := operand(i, 16)
	words[0] |= 1
	return words
}

var batchGCDContest = contest{
	name: "batchgcd", about: "Find the GCD of each of N numbers of 1024 bits with the product of the others",
	sizes: []string{"1e3", "1e4", "1e5"},
	ours: func(r *ring, eng *apnum.Engine) trial {
		numbers := func(yield func(apnum.Int) bool) {
			for i := uint64(0); i < r.n && yield(eng.IntFromWords(batchOperand(i))); i++ {
			}
		}
		var gcds []apnum.Int
		var failure error
		return trial{
			run: func() {
				gcds = gcds[:0]
				for g, err := range eng.BatchGCD(numbers) {
					gcds, failure = append(gcds, g), err
				}
			},
			answer: func() (digest, error) {
				sum, err := digestInts(gcds...)
				return sum, errors.Join(failure, err)
			},
		}
	},
	peers: []entrant{
		{"gmp", 0, gmpBatch(false)},
		{"gmp-squares", 0, gmpBatch(true)},
	},
}

// gmpBatch enters a product tree and a remainder tree. With squares they are the
// usual ones, which reduce the product modulo the square of each node. Otherwise
// they reduce the sum of the cofactors modulo each node, as ours do.
func gmpBatch(squares bool) func(*ring) trial {
	return func(r *ring) trial {
		var gcds [][]uint64
		return trial{
			run: func() {
				root, sum := gmpAscend(0, r.n, !squares)
				if squares {
					sum.Free()
					sum = gmp.New(root.product.Words())
				}
				gcds = root.descend(sum, squares, gcds[:0])
				sum.Free()
			},
			answer: func() (digest, error) { return digestWords(gcds...), nil },
		}
	}
}

type gmpNode struct {
	product     gmp.Int
	left, right *gmpNode
}

func gmpAscend(lo, hi uint64, withSum bool) (*gmpNode, gmp.Int) {
	if hi-lo == 1 {
		return &gmpNode{product: gmp.New(batchOperand(lo))}, gmp.New([]uint64{1})
	}
	left, leftSum := gmpAscend(lo, (lo+hi)/2, withSum)
	right, rightSum := gmpAscend((lo+hi)/2, hi, withSum)
	defer rightSum.Free()
	n := &gmpNode{gmp.New(nil), left, right}
	if n.product.Mul(left.product, right.product); withSum {
		leftSum.Mul(leftSum, right.product)
		leftSum.AddMul(rightSum, left.product)
	}
	return n, leftSum
}

// descend appends the GCDs below n, and frees it.
func (n *gmpNode) descend(x gmp.Int, squares bool, gcds [][]uint64) [][]uint64 {
	rest := gmp.New(nil)
	defer rest.Free()
	defer n.product.Free()
	if squares {
		rest.Mul(n.product, n.product)
		rest.Rem(x, rest)
	} else {
		rest.Rem(x, n.product)
	}
	if n.left != nil {
		return n.right.descend(rest, squares, n.left.descend(rest, squares, gcds))
	}
	if squares {
		rest.QuoExact(rest, n.product)
	}
	rest.GCD(rest, n.product)
	return append(gcds, slices.Clone(rest.Words()))
}
