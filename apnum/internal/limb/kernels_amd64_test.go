//go:build amd64 && !purego

package limb

import "testing"

// TestOlderProcessors runs the plain Go kernels that the assembly otherwise hides.
func TestOlderProcessors(t *testing.T) {
	defer func(was bool) { extended = was }(extended)
	extended = false
	for _, test := range []func(*testing.T){
		TestAddAndSub, TestMulByWord, TestShifts, TestLehmerSteps, TestDivideByWord, TestMul, TestDivRem,
	} {
		t.Run("", test)
	}
}
