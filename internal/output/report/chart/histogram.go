package chart

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

// maxBins stay wide enough to see in a small plot.
const maxBins = 30

type bin struct{ from, to, count float64 }

// Histogram plots how finite values are spread, in bins whose edges are round numbers.
func Histogram(values []float64, title, counted string) Plot {
	plot := Plot{X: Axis{Title: title}, Y: Axis{Title: counted}}
	var b bounds
	b.include(values...)
	bins := min(maxBins, 2*math.Cbrt(float64(len(values)))+4) // a little finer than Rice's rule, as the step is rounded up
	step := niceStep(b.high/bins - b.low/bins)
	if !finite(step) || step <= 0 {
		return plot
	}
	// A value on an edge belongs to the right of it, whatever rounding has done to it.
	binOf := func(value float64) float64 { return math.Floor(value/step + tolerance.BinEdge) }
	first := binOf(b.low)
	for i := 0.0; i <= binOf(b.high)-first; i++ {
		plot.bins = append(plot.bins, bin{from: (first + i) * step, to: (first + i + 1) * step})
	}
	for _, value := range values {
		if finite(value) {
			plot.bins[int(binOf(value)-first)].count++
		}
	}
	return plot
}
