//go:build amd64 && !purego

package limb

import "golang.org/x/sys/cpu"

// extended says that the processor runs all the assembly, not only add and sub.
var extended = cpu.X86.HasADX && cpu.X86.HasBMI2 && cpu.X86.HasAVX2

// Accelerated reports whether products run in assembly.
func Accelerated() bool { return extended }

func sumDiff(sum, diff, x, y []uint64) (carry, borrow uint64) {
	if extended {
		return sumDiffADX(sum, diff, x, y)
	}
	return sumDiffGo(sum, diff, x, y)
}

func mul1(z, x []uint64, w, carry uint64) uint64 {
	if extended {
		return mul1ADX(z, x, w, carry)
	}
	return mul1Go(z, x, w, carry)
}

func addMul1(z, x []uint64, w uint64) uint64 {
	if extended {
		return addMul1ADX(z, x, w)
	}
	return addMul1Go(z, x, w)
}

func subMul1(z, x []uint64, w uint64) uint64 {
	if extended {
		return subMul1ADX(z, x, w)
	}
	return subMul1Go(z, x, w)
}

func addMul4(z, x []uint64, y *[4]uint64, w0, w1, w2, w3 uint64) { addMul4Go(z, x, y, w0, w1, w2, w3) }

func shl(z, x []uint64, s uint) uint64 {
	if extended {
		return shlAVX2(z, x, s)
	}
	return shlGo(z, x, s)
}

func shr(z, x []uint64, s uint) uint64 {
	if extended {
		return shrAVX2(z, x, s)
	}
	return shrGo(z, x, s)
}

func combineAdd(z1, z2, x, y []uint64, a, b, c, d uint64) (hi1, hi2 uint64) {
	if extended {
		return combineAddADX(z1, z2, x, y, a, b, c, d)
	}
	return combineAddGo(z1, z2, x, y, a, b, c, d)
}

func fold(sum *[3]uint64, x []uint64, powers *[foldWords + 3]uint64) {
	if extended {
		foldADX(sum, x, powers)
	} else {
		foldGo(sum, x, powers)
	}
}

func schoolbook(z, x, y []uint64) {
	if extended {
		schoolbookADX(z, x, y)
	} else {
		schoolbookByRows(z, x, y)
	}
}

func square(z, x []uint64) {
	if extended {
		squareADX(z, x)
	} else {
		squareByRows(z, x)
	}
}

func combine(z1, z2, x, y []uint64, a, b, c, d uint64) {
	// The assembly has one word for the carry of two products.
	if extended && (a|b|c|d)>>63 == 0 {
		combineADX(z1, z2, x, y, a, b, c, d)
	} else {
		combineGo(z1, z2, x, y, a, b, c, d)
	}
}
