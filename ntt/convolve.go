package ntt

import (
	"cmp"
	"context"
	"fmt"

	"github.com/bigspill/bigspill/storage"
)

// A Term is the product X·Y, or its negative.
type Term struct {
	X, Y     storage.Span
	Negative bool
}

// A Sum asks for some words of a sum of products.
//
// For a plan of N words, the sum is a two's complement number of N+2 words. It is
// exact if the factors of each term have at most N words between them. Otherwise
// it is congruent to the true sum modulo 2^(64·N) − 1: what would lie above word
// N is added in from word 0, and the top two words are what is still to be added.
//
// Into receives the words from From on. If From is above 0, the carry from below
// is left out, so Into may be too small by 1, or if a term is negative, too large
// by 1. A sum without negative terms never comes out negative.
type Sum struct {
	Into  storage.Span
	From  int64
	Terms []Term
}

// Convolve makes the sums. A span that occurs in several terms is transformed
// once. No factor may be longer than the plan or overlap a result. If anything touches
// the disk, the sums are checked, and a wrong one fails with [ErrWrongResult].
func (p *Plan) Convolve(ctx context.Context, sums ...Sum) error {
	j := p.newJob(ctx)
	for _, s := range sums {
		if err := p.check(s); err != nil {
			return err
		}
		if s.Into.Len() > 0 {
			j.addSum(s)
		}
	}
	if len(j.sums) == 0 {
		return nil
	}
	j.assignBuffers()
	if !j.isFourier() {
		j.radix = j.format.mixedRadix(j.primes, j.log)
	}
	return j.run()
}

func (p *Plan) check(s Sum) error {
	if s.From < 0 || s.From > p.words()+2-s.Into.Len() {
		return fmt.Errorf("ntt: %d words from word %d lie outside a plan of %d", s.Into.Len(), s.From, p.words())
	}
	if len(s.Terms) == 0 && s.Into.Len() > 0 || len(s.Terms) > maxTerms {
		return fmt.Errorf("ntt: a sum has %d terms, and must have 1 to %d", len(s.Terms), maxTerms)
	}
	if isReleased(s.Into) {
		return storage.ErrReleased
	}
	var overlap int64
	for _, t := range s.Terms {
		if err := cmp.Or(p.checkFactor(t.X), p.checkFactor(t.Y)); err != nil {
			return err
		}
		overlap += min(t.X.Len(), t.Y.Len())
	}
	if !p.holds(overlap) {
		return fmt.Errorf("ntt: an overlap of %d words is more than the plan was made for", overlap)
	}
	return nil
}

func (p *Plan) checkFactor(x storage.Span) error {
	if x.Len() > p.words() {
		return fmt.Errorf("ntt: a factor of %d words is longer than its plan of %d", x.Len(), p.words())
	}
	if isReleased(x) {
		return storage.ErrReleased
	}
	return nil
}

// isReleased keeps freed memory from passing for zero. Other arrays report it by themselves.
func isReleased(s storage.Span) bool { return s.InMemory() && int64(len(s.Words())) != s.Len() }
