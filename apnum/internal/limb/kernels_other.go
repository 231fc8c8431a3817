//go:build !amd64 || purego

package limb

// Accelerated reports whether products run in assembly.
func Accelerated() bool { return false }

func add(z, x, y []uint64, carry uint64) uint64  { return addGo(z, x, y, carry) }
func sub(z, x, y []uint64, borrow uint64) uint64 { return subGo(z, x, y, borrow) }
func mul1(z, x []uint64, w, carry uint64) uint64 { return mul1Go(z, x, w, carry) }
func addMul1(z, x []uint64, w uint64) uint64     { return addMul1Go(z, x, w) }
func subMul1(z, x []uint64, w uint64) uint64     { return subMul1Go(z, x, w) }
func shl(z, x []uint64, s uint) uint64           { return shlGo(z, x, s) }
func shr(z, x []uint64, s uint) uint64           { return shrGo(z, x, s) }
func schoolbook(z, x, y []uint64)                { schoolbookGo(z, x, y) }
func square(z, x []uint64)                       { squareGo(z, x) }

func combine(z1, z2, x, y []uint64, a, b, c, d uint64) { combineGo(z1, z2, x, y, a, b, c, d) }

func combineAdd(z1, z2, x, y []uint64, a, b, c, d uint64) (hi1, hi2 uint64) {
	return combineAddGo(z1, z2, x, y, a, b, c, d)
}

func sumDiff(sum, diff, x, y []uint64) (carry, borrow uint64) { return sumDiffGo(sum, diff, x, y) }

func fold(sum *[3]uint64, x []uint64, powers *[foldWords + 3]uint64) { foldGo(sum, x, powers) }
