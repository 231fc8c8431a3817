//go:build !(amd64 || arm64) || purego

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

func addMul4(z, x []uint64, y *[4]uint64, w0, w1, w2, w3 uint64) { addMul4Go(z, x, y, w0, w1, w2, w3) }
