package uncertainty

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

// sobolEstimator computes first-order indices by Saltelli's estimator and total ones by Jansen's.
// With a and b a block's first and last values, d = f(A with parameter i from B) − a,
// and m and V the mean and variance of all a and b:
//
//	S1 = mean((b − m) d) / V        ST = mean(d²) / 2V
type sobolEstimator struct {
	groupedSums
	// origins holds each output's first value. Sums are taken from it, so that a cost of 1e9 ± 1 keeps its digits.
	origins []float64
}

// The sums are the count, Σ(a + b) and Σ(a² + b²), and then for each parameter Σd, Σbd and Σd².
const sobolSums = 3

func newSobolEstimator(s *study, units int64, outputs int) estimator {
	return &sobolEstimator{
		groupedSums: newGroupedSums(s, units, outputs, sobolSums*(1+len(s.scenarios.Vary))),
		origins:     slices.Repeat([]float64{math.NaN()}, outputs),
	}
}

func (e *sobolEstimator) add(unit int64, output int, values []float64) {
	if math.IsNaN(e.origins[output]) {
		e.origins[output] = values[0]
	}
	last := len(values) - 1
	a, b := values[0]-e.origins[output], values[last]-e.origins[output]
	sums := e.count(unit, output)
	sums[1] += a + b
	sums[2] += a*a + b*b
	for i, mixed := range values[1:last] {
		d, own := mixed-values[0], sums[sobolSums*(1+i):]
		own[0] += d
		own[1] += b * d
		own[2] += d * d
	}
}

func (e *sobolEstimator) estimates(output int) []estimate {
	parameters := e.width/sobolSums - 1
	return e.bootstrap(output, 2*parameters, func(sums, indices []float64) {
		n := sums[0]
		mean, square := sums[1]/(2*n), sums[2]/(2*n)
		variance := square - mean*mean
		if variance <= tolerance.RelativeNoise*square {
			variance = math.NaN()
		}
		for i := range parameters {
			own := sums[sobolSums*(1+i):]
			indices[2*i] = (own[1] - mean*own[0]) / n / variance
			indices[2*i+1] = own[2] / (2 * n) / variance
		}
	})
}
