package step

import "github.com/bigspill/bigspill/apnum"

type failure struct{ err error }

// Check abandons the computation if err is not nil.
func Check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Must returns value, or abandons the computation if err is not nil.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Catch, when deferred, stores the error of an abandoned computation.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case failure:
		*err = cause.err
	default:
		panic(cause)
	}
}

// Set releases *x and replaces it with a result that was computed from it.
func Set(x *apnum.Int, result apnum.Int) {
	Check(result.Err())
	x.Release()
	*x = result
}

// Release frees each value.
func Release(values ...apnum.Int) {
	for _, x := range values {
		x.Release()
	}
}
