package bern

import (
	"slices"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/bern/internal/plan"
)

// ofEuler adds the option that puts E_k in the place of B_k.
func ofEuler(opts []Option) []Option {
	return append(slices.Clip(opts), func(o *options) { o.sequence = plan.Euler })
}

// Euler returns the Euler number E_k, defined by 1/cosh x = Σ E_k·x^k/k!. It is
// computed and checked as [Number] is, with Dirichlet's β(k + 1) in the place of ζ(k).
func Euler(eng *apnum.Engine, k int64, opts ...Option) (apnum.Int, error) {
	e, err := Number(eng, k, ofEuler(opts)...)
	if err != nil {
		return eng.FailedInt(err), err
	}
	defer e.Release()
	return e.Num(), nil
}

// PlanEuler is [Plan] for [Euler].
func PlanEuler(eng *apnum.Engine, k int64, opts ...Option) (Estimate, error) {
	return Plan(eng, k, ofEuler(opts)...)
}

// EulerLeading is [Leading] for E_k.
func EulerLeading(eng *apnum.Engine, k, n int64) (Decimal, error) {
	return leading(eng, plan.Euler, k, n)
}

// CreateEulerJob is [CreateJob] for E_k, which [Job.Number] returns as a fraction.
func CreateEulerJob(eng *apnum.Engine, dir string, k int64, shards int, opts ...Option) (*Job, error) {
	return CreateJob(eng, dir, k, shards, ofEuler(opts)...)
}
