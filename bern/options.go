package bern

import (
	"fmt"
	"sync"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/apnum/try"
	"github.com/bigspill/bigspill/bern/internal/plan"
)

// A Method says where the bits of the numerator come from.
type Method string

// The methods.
const (
	MethodAuto         Method = "auto"         // the cheapest mix of the other two
	MethodMultimodular Method = "multimodular" // residues modulo many primes
	MethodZeta         Method = "zeta"         // the Euler product for ζ(k)
)

// CRT says how residues are joined.
type CRT string

// The ways to join residues.
const (
	CRTTree CRT = "tree" // by product and remainder trees
	CRTGCD  CRT = "gcd"  // by extended GCDs, as in Harvey's paper; slower
)

// Progress says how far a computation is.
type Progress struct {
	// Stage is "power", "euler", "residues", "crt", "assemble" or "check", or for
	// [Range] "range". Stages that are running at once are joined, as in
	// "euler+residues".
	Stage string
	// Done is the finished share of the whole estimated cost, from 0 to 1.
	Done float64
}

// An Option changes how the numbers are computed, but never their values.
type Option func(*options)

type options struct {
	sequence  plan.Sequence
	method    Method
	crt       CRT
	progress  func(Progress)
	warn      func(error)
	untimed   bool
	unwatched bool // the number is one of many, and has no stages of its own
}

// WithMethod selects the method. The default is [MethodAuto].
func WithMethod(m Method) Option { return func(o *options) { o.method = m } }

// WithCRT selects the reconstruction. The default is [CRTTree].
func WithCRT(c CRT) Option { return func(o *options) { o.crt = c } }

// WithProgress has report called as each stage starts and as it advances. Calls
// never overlap, but they come from any goroutine and hold up the work.
// Without it, the stages are reported as any other of the engine's: see
// [apnum.Engine.WithProgress], which also gives the time left.
func WithProgress(report func(Progress)) Option { return func(o *options) { o.progress = report } }

// WithWarnings has a [Job] call report about each trouble that it can get past,
// such as a damaged checkpoint. Calls never overlap.
func WithWarnings(report func(error)) Option {
	var mu sync.Mutex
	return func(o *options) {
		o.warn = func(problem error) {
			mu.Lock()
			defer mu.Unlock()
			report(problem)
		}
	}
}

// WithoutSamples has [Plan] answer at once, from the speeds of a typical machine.
func WithoutSamples() Option { return func(o *options) { o.untimed = true } }

func collect(opts []Option) options {
	o := options{method: MethodAuto, crt: CRTTree}
	for _, opt := range opts {
		opt(&o)
	}
	require(o.method == MethodAuto || o.method == MethodMultimodular || o.method == MethodZeta,
		"unknown method %q; use auto, multimodular or zeta", o.method)
	require(o.crt == CRTTree || o.crt == CRTGCD, "unknown reconstruction %q; use tree or gcd", o.crt)
	return o
}

// watch returns the view of eng that reports progress as the options ask.
func (o options) watch(eng *apnum.Engine) *apnum.Engine {
	if o.progress == nil {
		return eng
	}
	return eng.WithProgress(func(p apnum.Progress) { o.progress(Progress{p.Stage, p.Done}) })
}

// require abandons the computation with [apnum.ErrDomain] unless ok.
func require(ok bool, format string, args ...any) {
	if !ok {
		try.Check(fmt.Errorf("%w: %s", apnum.ErrDomain, fmt.Sprintf(format, args...)))
	}
}

func requireIndex(k int64) { require(k >= 0, "the index %d is negative", k) }
