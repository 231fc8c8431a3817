package main

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func versus(t *testing.T, args ...string) (string, error) {
	t.Helper()
	t.Setenv("BIGSPILL_SCRATCH", t.TempDir())
	var out strings.Builder
	root := rootCommand()
	root.SetOut(&out)
	root.SetArgs(append(args, "--rounds=1"))
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

func TestEveryoneAgrees(t *testing.T) {
	for _, c := range contests() {
		t.Run(c.name, func(t *testing.T) {
			out, err := versus(t, c.name, "2", "5002", "-j", "2")
			if err != nil || !strings.Contains(out, " 5002 |") {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

func TestIntegersAgreeWithGMPAtAMillionLimbs(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a minute")
	}
	for _, name := range []string{"mul", "div", "gcd", "sqrt", "print", "parse"} {
		if _, err := versus(t, name, "1e6", "--peers=gmp", "-j", "2"); err != nil {
			t.Error(err)
		}
	}
}

func TestApfloatAgrees(t *testing.T) {
	_, noJar := os.Stat(apfloatJar)
	if _, noJDK := exec.LookPath("javac"); noJar != nil || noJDK != nil {
		t.Skip("needs libapfloat-java and a JDK")
	}
	if _, err := versus(t, "mul", "1000", "--peers=apfloat-48MiB"); err != nil {
		t.Error(err)
	}
}

func TestDisagreementIsAnError(t *testing.T) {
	answering := func(text string) entrant {
		return entrant{name: text, prepare: func(*ring) trial {
			return textTrial(func([]byte) ([]byte, error) { return []byte(text), nil })
		}}
	}
	if _, err := bout([]entrant{answering("1"), answering("2")}, 1, options{rounds: 1}); err == nil {
		t.Error("two answers passed for one")
	}
}

func TestSweepAndChart(t *testing.T) {
	if sizes, err := parseSizes([]string{"1e2..1e4", "7"}, 900); err != nil || !slices.Equal(sizes, []uint64{100, 1000, 10000, 7}) {
		t.Errorf("got %v, %v", sizes, err)
	}
	path := filepath.Join(t.TempDir(), "chart.svg")
	if _, err := versus(t, "mul", "10..40", "--peers=gmp", "--svg", path); err != nil {
		t.Fatal(err)
	}
	var chart struct {
		Lines []struct {
			Points string `xml:"points,attr"`
		} `xml:"polyline"`
	}
	text, _ := os.ReadFile(path)
	if err := xml.Unmarshal(text, &chart); err != nil || len(chart.Lines) != 2 || len(strings.Fields(chart.Lines[1].Points)) != 3 {
		t.Errorf("got %+v, %v", chart, err)
	}
}
