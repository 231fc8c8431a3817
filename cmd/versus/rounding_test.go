package main

import (
	"strings"
	"testing"

	"github.com/bigspill/bigspill/cmd/versus/internal/rounding"
)

func TestRoundingAgreesWithMPFR(t *testing.T) {
	var out strings.Builder
	root := rootCommand()
	root.SetArgs([]string{"rounding", "--cases", "100", "--bits", "2000", "--set", "scratch=" + t.TempDir()})
	root.SetOut(&out)
	if err := root.ExecuteContext(t.Context()); err != nil || strings.Count(out.String(), "all 100 agree") != len(rounding.Functions()) {
		t.Fatalf("%v\n%s", err, &out)
	}
}
