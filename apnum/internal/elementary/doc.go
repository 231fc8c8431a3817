// Package elementary has the real functions and constants, on balls.
//
// Each function returns a ball that holds the true value, whatever the
// precision. It aims at a relative error of 2^−Prec, and misses that by a few
// bits, or by more near a zero: [ball.Arith.Settle] then asks again. Callers
// check domains, and precisions are above [ball.GuardBits].
//
// Everything rests on binary splitting. The exponential, sine and cosine cut
// their argument into bursts of bits, and the logarithm and arctangent correct a
// guess with them, so all cost O(M(n)·log² n). Short numbers take package fixed
// instead. Only the sine and cosine of a large argument need a constant.
package elementary
