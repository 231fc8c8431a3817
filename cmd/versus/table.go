package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/klauspost/cpuid/v2"

	"github.com/bigspill/bigspill/cmd/versus/internal/arb"
	"github.com/bigspill/bigspill/config"
)

// A table prints results in Markdown, and keeps them for the chart.
type table struct {
	out     io.Writer
	err     error // of the first failed write
	title   string
	machine string
	names   []string
	sizes   []uint64
	seconds [][]float64 // by size, then by name
}

func newTable(out io.Writer, c contest, cfg config.Config, field []entrant) *table {
	t := &table{out: out, title: c.about}
	t.machine = fmt.Sprintf("%s, -j %d, kernel %s, Ramsize %s, Directio %t",
		cpuid.CPU.BrandName, cfg.NProcessors, cfg.Kernel, humanize.IBytes(uint64(cfg.Ramsize)), cfg.Directio)
	for _, e := range field {
		t.names = append(t.names, e.name)
	}
	if slices.Contains(t.names, "arb") || slices.Contains(t.names, "flint") {
		t.machine += "; " + arb.Version()
	}
	t.print(fmt.Sprintf("%s. In brackets: the time over bigspill's.\n%s.\n\n", t.title, t.machine))
	t.printRow("N", t.names)
	t.print(strings.Repeat("| ---: ", 1+len(field)) + "|\n")
	return t
}

func (t *table) add(n uint64, seconds []float64) {
	t.sizes, t.seconds = append(t.sizes, n), append(t.seconds, seconds)
	cells := make([]string, len(seconds))
	for i, s := range seconds {
		if s > 0 {
			cells[i] = duration(s)
		}
		if s > 0 && i > 0 {
			cells[i] += fmt.Sprintf(" (%.2f)", s/seconds[0])
		}
	}
	t.printRow(fmt.Sprint(n), cells)
}

func (t *table) printRow(head string, cells []string) {
	line := fmt.Sprintf("| %10s |", head)
	for _, cell := range cells {
		line += fmt.Sprintf(" %16s |", cell)
	}
	t.print(line + "\n")
}

func (t *table) print(text string) {
	if t.err == nil {
		_, t.err = io.WriteString(t.out, text)
	}
}

// duration gives seconds to three digits, with a prefix.
func duration(seconds float64) string {
	value, prefix := seconds, ""
	if seconds < 1 {
		value, prefix = humanize.ComputeSI(seconds)
	}
	return fmt.Sprintf("%.*f %ss", max(2-int(math.Log10(value)), 0), value, prefix)
}
