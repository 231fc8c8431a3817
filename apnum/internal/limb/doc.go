// Package limb is arithmetic on little-endian slices of 64-bit words that are
// already in memory: the linear kernels, the products below the transforms'
// range, and the divisions below Newton's.
//
// Nothing here allocates. The linear operations accept a destination that is
// exactly one of their operands, but no other overlap. Each kernel has a plain
// Go version that always compiles; on amd64 and arm64 it is replaced by assembly,
// unless the purego tag is set.
package limb

//go:generate go run -C asm . -out ../generated_amd64.s -stubs ../generated_amd64.go -pkg limb
//go:generate go run -C asm ./arm64 ../generated_arm64
