package apnum

// The direct path of direct.go, for plain digits.

import (
	"strings"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

func (e *Engine) parseShort(text string, base int) (Int, bool) {
	if base == 0 {
		base = 10
	}
	digits, neg := strings.CutPrefix(text, "-")
	mayHavePrefix := len(digits) > 1 && digits[0] == '0' && strings.IndexByte("bBoOxX", digits[1]) >= 0
	if e == nil || e.ctx.Err() != nil || base < 2 || base > 16 || digits == "" || mayHavePrefix {
		return Int{}, false
	}
	var space [nat.BareTextLimbs]uint64
	limbs, ok := nat.ParseBare(space[:], digits, base)
	if !ok {
		return Int{}, false
	}
	return e.stored(neg, limbs)
}

func (x Int) textShort(base int) (string, bool) {
	e, a, _ := onHeap(x, x)
	if e == nil || len(a.abs) > nat.BareTextLimbs || base < 2 || base > 36 {
		return "", false
	}
	text := make([]byte, 0, 128)
	if a.neg {
		text = append(text, '-')
	}
	return string(nat.AppendBare(text, a.abs, base)), true
}
