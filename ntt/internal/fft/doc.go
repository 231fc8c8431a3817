// Package fft multiplies numbers that fit in the caches, by a fast Fourier transform
// in doubles. It takes about three quarters of the time of a number-theoretic one. Its
// results are exact, since a convolution is rounded to integers only when bound.go
// proves that none of them is off by as much as 1/2.
//
// A number is cut into n signed digits of 12 to 20 bits: a real polynomial modulo
// x^n − 1. That splits into one modulo x^(n/2) − 1, which is treated alike, and one
// modulo x^(n/2) + 1. The latter is the same as a complex polynomial modulo
// x^(n/4) − i, whose real parts are its lower half and whose imaginary parts are its
// upper half. A complex node splits by radix-4 and radix-2 steps, as in package
// kernel, down to leaves of a few coefficients, which are multiplied by the schoolbook
// method. Nothing is ever permuted.
//
// Memory is a series of lines of two vectors each. A line of a complex node holds the real
// parts of some coefficients, and then their imaginary parts. A line of a real node holds
// some coefficients of its lower half, and then the same of its upper half.
package fft

//go:generate go run -C ../kernel/asm . -fourier -out ../../fft/generated_amd64.s -stubs ../../fft/generated_amd64.go -pkg fft
//go:generate go run -C ../kernel/asm . -fourier -neon -out ../../fft/generated_arm64.s -stubs ../../fft/generated_arm64.go -pkg fft
