package main

import (
	"bytes"
	"fmt"
	"html"
	"math"
)

// The chart's plotting area, in pixels.
const chartLeft, chartRight, chartTop, chartBottom = 70, 620, 60, 400

// colours are Okabe and Ito's, which colour-blind readers can tell apart.
var colours = []string{"#0072b2", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000"}

// An axis is logarithmic, and spans whole powers of ten.
type axis struct {
	low, high  float64 // exponents
	start, end float64 // pixels
}

func newAxis(start, end float64) axis { return axis{math.Inf(1), math.Inf(-1), start, end} }

func (a *axis) include(value float64) {
	a.low = min(a.low, math.Floor(math.Log10(value)+1e-9))
	a.high = max(a.high, math.Ceil(math.Log10(value)-1e-9), a.low+1)
}

func (a axis) pixel(value float64) float64 {
	return a.start + (a.end-a.start)*(math.Log10(value)-a.low)/(a.high-a.low)
}

// eachPoint calls visit with N and the nanoseconds per unit of N for one entrant.
func (t *table) eachPoint(entrant int, visit func(n, nanoseconds float64)) {
	for i, n := range t.sizes {
		if s := t.seconds[i][entrant]; s > 0 {
			visit(float64(n), 1e9*s/float64(n))
		}
	}
}

// chart draws the time divided by N against N, as SVG.
func (t *table) chart() []byte {
	x, y := newAxis(chartLeft, chartRight), newAxis(chartBottom, chartTop)
	for i := range t.names {
		t.eachPoint(i, func(n, nanoseconds float64) {
			x.include(n)
			y.include(nanoseconds)
		})
	}
	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 450" font-family="sans-serif" font-size="13">
<rect width="800" height="450" fill="white"/>
<text x="%[1]d" y="24" font-size="16">%s</text>
<text x="%[1]d" y="44" fill="#555">%[3]s</text>
<text x="345" y="442" text-anchor="middle">N</text>
<text transform="translate(16 230) rotate(-90)" text-anchor="middle">nanoseconds / N (lower is faster)</text>
`, chartLeft, html.EscapeString(t.title), html.EscapeString(t.machine))
	drawGrid(&svg, x, y)
	for i, name := range t.names {
		colour := colours[i%len(colours)]
		fmt.Fprintf(&svg, `<polyline fill="none" stroke="%s" stroke-width="2" points="`, colour)
		t.eachPoint(i, func(n, nanoseconds float64) { fmt.Fprintf(&svg, "%.1f,%.1f ", x.pixel(n), y.pixel(nanoseconds)) })
		row := chartTop + 8 + 22*i
		fmt.Fprintf(&svg, `"/>
<path d="M%d %dh20" stroke="%s" stroke-width="3"/><text x="%d" y="%d">%s</text>
`, chartRight+12, row, colour, chartRight+38, row+4, html.EscapeString(name))
	}
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}

func drawGrid(svg *bytes.Buffer, x, y axis) {
	for e := x.low; e <= x.high; e++ {
		fmt.Fprintf(svg, `<path d="M%.1f %dV%d" stroke="#ddd"/><text x="%.1[1]f" y="%[4]d" text-anchor="middle">10<tspan dy="-5" font-size="10">%g</tspan></text>
`, x.pixel(math.Pow(10, e)), chartTop, chartBottom, chartBottom+20, e)
	}
	for e := y.low; e <= y.high; e++ {
		fmt.Fprintf(svg, `<path d="M%d %.1fH%d" stroke="#ddd"/><text x="%d" y="%.1[2]f" dy="4" text-anchor="end">%[5]g</text>
`, chartLeft, y.pixel(math.Pow(10, e)), chartRight, chartLeft-6, math.Pow(10, e))
	}
}
