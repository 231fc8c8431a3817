// Package primes lists and recognises the primes below 2^64.
//
// Both functions are deterministic and safe for concurrent use. An iteration
// holds at most 256 KiB, however long its range.
package primes
