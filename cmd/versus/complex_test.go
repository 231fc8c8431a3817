package main

import (
	"strings"
	"testing"

	"github.com/bigspill/bigspill/cmd/versus/internal/rounding"
)

func TestComplexFunctionsMeetTheirBounds(t *testing.T) {
	var out strings.Builder
	root := rootCommand()
	root.SetArgs([]string{"complex", "--cases", "60", "--bits", "500", "--set", "scratch=" + t.TempDir()})
	root.SetOut(&out)
	err := root.ExecuteContext(t.Context())
	if report := out.String(); err != nil || strings.Count(report, "within the bound") != len(rounding.ComplexFunctions()) || strings.Contains(report, "all 0 ") {
		t.Fatalf("%v\n%s", err, report)
	}
}
