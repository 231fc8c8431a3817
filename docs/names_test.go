package docs

import (
	"math/big"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
)

// TestEveryMethodOfBigHasARow fails when a new release of Go adds a method.
func TestEveryMethodOfBigHasARow(t *testing.T) {
	page, err := os.ReadFile("names.md")
	if err != nil {
		t.Fatal(err)
	}
	engine, call := reflect.TypeFor[*apnum.Engine](), regexp.MustCompile(`\b(x|eng)\.(\w+)\(`)
	for theirs, ours := range map[reflect.Type]reflect.Type{
		reflect.TypeFor[*big.Int]():   reflect.TypeFor[*apnum.Int](),
		reflect.TypeFor[*big.Rat]():   reflect.TypeFor[*apnum.Rat](),
		reflect.TypeFor[*big.Float](): reflect.TypeFor[*apnum.Float](),
	} {
		_, section, _ := strings.Cut(string(page), "## `"+theirs.Elem().String()+"`")
		section, _, _ = strings.Cut(section, "\n## ")
		for method := range theirs.Methods() {
			if !strings.Contains(section, "\n| `"+method.Name+"` | ") {
				t.Errorf("names.md has no row for %v.%s", theirs.Elem(), method.Name)
			}
		}
		for _, match := range call.FindAllStringSubmatch(section, -1) {
			if _, ok := map[string]reflect.Type{"x": ours, "eng": engine}[match[1]].MethodByName(match[2]); !ok {
				t.Errorf("the rows for %v name %s), which does not exist", theirs.Elem(), match[0])
			}
		}
	}
}
