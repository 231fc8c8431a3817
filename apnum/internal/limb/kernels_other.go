//go:build !amd64 || purego

package limb

func schoolbook(z, x, y []uint64) { schoolbookByRows(z, x, y) }
func square(z, x []uint64)        { squareByRows(z, x) }

func combine(z1, z2, x, y []uint64, a, b, c, d uint64) { combineGo(z1, z2, x, y, a, b, c, d) }

func combineAdd(z1, z2, x, y []uint64, a, b, c, d uint64) (hi1, hi2 uint64) {
	return combineAddGo(z1, z2, x, y, a, b, c, d)
}

func sumDiff(sum, diff, x, y []uint64) (carry, borrow uint64) { return sumDiffGo(sum, diff, x, y) }

func fold(sum *[3]uint64, x []uint64, powers *[foldWords + 3]uint64) { foldGo(sum, x, powers) }
