package apnum

import "cmp"

// Equal reports whether x and y are the same number. Go's == compares handles.
func (x Int) Equal(y Int) (bool, error) { return isZero(x.Cmp(y)) }

// Equal reports whether x and y are the same number, reduced or not.
func (x Rat) Equal(y Rat) (bool, error) { return isZero(x.Cmp(y)) }

// Equal reports whether x and y are the same number, whatever their precisions.
func (x Float) Equal(y Float) (bool, error) { return isZero(x.Cmp(y)) }

func isZero(order int, err error) (bool, error) { return order == 0 && err == nil, err }

// Ordered is the types of number that can be compared.
type Ordered[T any] interface {
	Cmp(T) (int, error)
	Err() error
}

// An Order compares numbers for functions such as slices.SortFunc, which have no
// way to report a failure. It remembers the first one: check Err afterwards.
// The zero Order is ready for use, by one goroutine.
type Order[T Ordered[T]] struct{ err error }

// Compare returns −1, 0 or 1 as x is less than, equal to or greater than y. A
// failed number equals no number, and sorts before all.
func (o *Order[T]) Compare(x, y T) int {
	order, err := x.Cmp(y)
	if err == nil {
		return order
	}
	o.err = cmp.Or(o.err, err)
	if x.Err() == nil && y.Err() != nil {
		return 1
	}
	if x.Err() != nil && y.Err() != nil {
		return 0
	}
	return -1
}

// Err returns the error of the first comparison that failed.
func (o *Order[T]) Err() error { return o.err }
