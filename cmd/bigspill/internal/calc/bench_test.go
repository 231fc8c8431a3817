package calc

import (
	"strings"
	"testing"

	"github.com/bigspill/bigspill/config"
)

// BenchmarkSteps shows the cost of a thousand short operations of each kind.
func BenchmarkSteps(b *testing.B) {
	eng := open(b.Context(), b, config.Config{})
	for name, term := range map[string]string{"decimals": "1.5", "roots": "sqrt(2)"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := evaluate(eng, 50, 10, strings.Repeat(term+"+", 1000)+"0"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
