package ball

import (
	"bytes"
	"math"
	"strconv"

	"github.com/bigspill/bigspill/apnum/internal/nat"
)

// Expand returns digits of a positive x below 2^32, and the place of the units
// among them. It frees x. The first count digits after the point are certain if
// the error cannot carry into them, which is so unless the digits between them
// and the error are all zeros or all nines.
func (a Arith) Expand(x Ball, count int64, base int) (digits nat.Digits, units int64, certain bool) {
	defer a.Drop(x)
	// The error, with that of the conversion, is under one unit of the last spare digit.
	good := min(-x.Rad.Top(), a.Prec) - 2
	spare := int64(float64(good)/math.Log2(float64(base))*(1-0x1p-50)) - count
	if spare < 1 {
		return nat.Digits{}, 0, false
	}
	digits, units = a.S.Expand(x.Mid.Abs, -x.Mid.Exp, count+spare+1, base)
	var text bytes.Buffer
	digits.Write(&text, units-count, units-count-min(spare, 1<<16))
	nine := strconv.FormatInt(int64(base-1), base)
	return digits, units, len(bytes.Trim(text.Bytes(), "0")) > 0 && len(bytes.Trim(text.Bytes(), nine)) > 0
}
