// Package gmp calls the few functions of GMP that the contests need.
package gmp

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>
#include <stdlib.h>
*/
import "C"

import (
	"bytes"
	"unsafe"
)

// An Int is a natural number in C's memory. Methods set their receiver.
type Int struct{ z C.mpz_ptr }

// New returns the number with these little-endian words.
func New(words []uint64) Int {
	x := Int{C.mpz_ptr(C.malloc(C.sizeof_mpz_t))}
	C.mpz_init(x.z)
	C.mpz_import(x.z, C.size_t(len(words)), -1, 8, 0, 0, unsafe.Pointer(unsafe.SliceData(words)))
	return x
}

// Free gives back the memory of x.
func (x Int) Free() {
	C.mpz_clear(x.z)
	C.free(unsafe.Pointer(x.z))
}

// Words returns the limbs of x, which are valid until x changes.
func (x Int) Words() []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(C.mpz_limbs_read(x.z))), C.mpz_size(x.z))
}

// Mul sets z to x·y.
func (z Int) Mul(x, y Int) { C.mpz_mul(z.z, x.z, y.z) }

// QuoRem sets z and r to the quotient and remainder of x by y.
func (z Int) QuoRem(r, x, y Int) { C.mpz_tdiv_qr(z.z, r.z, x.z, y.z) }

// AddMul adds x·y to z.
func (z Int) AddMul(x, y Int) { C.mpz_addmul(z.z, x.z, y.z) }

// Rem sets z to the remainder of x by y.
func (z Int) Rem(x, y Int) { C.mpz_tdiv_r(z.z, x.z, y.z) }

// QuoExact sets z to x/y, where y divides x.
func (z Int) QuoExact(x, y Int) { C.mpz_divexact(z.z, x.z, y.z) }

// Fibonacci sets z to F(n).
func (z Int) Fibonacci(n uint64) { C.mpz_fib_ui(z.z, C.ulong(n)) }

// GCD sets z to the greatest common divisor of x and y.
func (z Int) GCD(x, y Int) { C.mpz_gcd(z.z, x.z, y.z) }

// Sqrt sets z to the integer square root of x.
func (z Int) Sqrt(x Int) { C.mpz_sqrt(z.z, x.z) }

// Factorial sets z to n!.
func (z Int) Factorial(n uint64) { C.mpz_fac_ui(z.z, C.ulong(n)) }

// Binomial sets z to n choose k.
func (z Int) Binomial(n, k uint64) { C.mpz_bin_uiui(z.z, C.ulong(n), C.ulong(k)) }

// Parse sets z from decimal digits that a zero byte ends.
func (z Int) Parse(digits []byte) { C.mpz_set_str(z.z, (*C.char)(unsafe.Pointer(&digits[0])), 10) }

// Decimal returns the digits of x, in buffer if that is long enough. A zero
// byte follows them.
func (x Int) Decimal(buffer []byte) []byte {
	size := int(C.mpz_sizeinbase(x.z, 10)) + 2
	if cap(buffer) < size {
		buffer = make([]byte, size)
	}
	buffer = buffer[:size]
	C.mpz_get_str((*C.char)(unsafe.Pointer(&buffer[0])), 10, x.z)
	return buffer[:bytes.IndexByte(buffer, 0)]
}
