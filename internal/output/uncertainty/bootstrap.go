package uncertainty

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	resamples = 500
	// Units are summed in runs of neighbours, and the bootstrap draws whole runs. That bounds its time
	// and memory, and for independent units it estimates the same spread as drawing them one by one.
	maxGroups = 128
	minGroups = 16
)

// groupedSums holds, for each output, the sums from which its indices follow, by group of units.
type groupedSums struct {
	units         int64
	groups, width int
	sums          []float64 // by output, group and sum; the first sum counts the units
	seed          uint64
}

func newGroupedSums(s *study, units int64, outputs, width int) groupedSums {
	groups := int(min(units, maxGroups, int64(max(minGroups, s.budget/max(1, outputs*width)))))
	return groupedSums{units, groups, width, make([]float64, outputs*groups*width), s.scenarios.Seed}
}

func (g *groupedSums) capacity() int64 { return g.units }

// count counts a unit, and returns the sums to which it adds.
func (g *groupedSums) count(unit int64, output int) []float64 {
	sums := g.group(output, int(unit*int64(g.groups)/g.units))
	sums[0]++
	return sums
}

func (g *groupedSums) group(output, group int) []float64 {
	return g.sums[(output*g.groups+group)*g.width:][:g.width]
}

// bootstrap applies compute, which turns sums into count indices, to all of an output's units,
// and then to resamples of them for percentile intervals.
func (g *groupedSums) bootstrap(output, count int, compute func(sums, indices []float64)) []estimate {
	total, indices := make([]float64, g.width), make([]float64, count)
	var groups [][]float64
	for i := range g.groups {
		if sums := g.group(output, i); sums[0] > 0 {
			groups = append(groups, sums)
			floats.Add(total, sums)
		}
	}
	values, replicates := make([]float64, count), make([][]float64, count)
	compute(total, values)
	source := rand.NewPCG(g.seed, 0)
	for range resamples {
		clear(total)
		for range groups {
			drawn, _ := bits.Mul64(source.Uint64(), uint64(len(groups)))
			floats.Add(total, groups[drawn])
		}
		compute(total, indices)
		for i, index := range indices {
			if !isMissing(index) {
				replicates[i] = append(replicates[i], index)
			}
		}
	}
	estimates := make([]estimate, count)
	for i, value := range values {
		estimates[i] = withInterval(value, replicates[i])
	}
	return estimates
}

func withInterval(value float64, replicates []float64) estimate {
	if isMissing(value) {
		return without(math.NaN())
	}
	if len(replicates) == 0 {
		return without(value)
	}
	slices.Sort(replicates)
	const tail = (1 - confidence) / 2
	return estimate{value, min(value, quantile(replicates, tail)), max(value, quantile(replicates, 1-tail))}
}

// quantile interpolates between sorted values, as NumPy and R do by default.
// It is infinite or NaN when a value that it needs is infinite.
func quantile(sorted []float64, p float64) float64 {
	position := p * float64(len(sorted)-1)
	below := int(position)
	if part := position - float64(below); part > 0 {
		return sorted[below] + part*(sorted[below+1]-sorted[below])
	}
	return sorted[below]
}
