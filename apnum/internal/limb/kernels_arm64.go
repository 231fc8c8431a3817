//go:build arm64 && !purego

package limb

// Accelerated reports whether products run in assembly.
func Accelerated() bool { return true }
