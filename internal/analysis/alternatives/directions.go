package alternatives

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
)

// extremeWeights is the direction to term i/2's least value, or for odd i to its most.
func extremeWeights(terms int, i int64) []float64 {
	weights := make([]float64, terms)
	weights[i/2] = float64(1 - 2*(i%2))
	return weights
}

func (a *alternatives) extremeName(i int64) string {
	return [...]string{"min ", "max "}[i%2] + a.expressions[i/2].Value
}

// drawDirections draws unit vectors evenly from the sphere, in an order in which each run of a task's
// size lies close together.
func drawDirections(seed uint64, count int64, terms int, taskSize int64) [][]float64 {
	directions := make([][]float64, count)
	for i := range directions {
		direction := make([]float64, terms)
		weightspace.Draw(seed, int64(i), direction)
		for k, share := range direction {
			direction[k] = distuv.UnitNormal.Quantile(share)
		}
		length := math.Sqrt(weightspace.Dot(direction, direction))
		for k := range direction {
			direction[k] /= length
		}
		directions[i] = direction
	}
	cluster(directions, func(direction []float64) []float64 { return direction }, int(taskSize))
	return directions
}

// cluster orders items so that those in each run of that size have close directions, as do neighbours in a run.
// It halves them
// again and again, across the coordinate in which they differ most.
func cluster[T any](items []T, direction func(T) []float64, size int) {
	if len(items) <= 1 {
		return
	} else if len(items) <= size {
		size = 1
	}
	widest, most := 0, 0.0
	for k := range direction(items[0]) {
		low, high := math.Inf(1), math.Inf(-1)
		for _, item := range items {
			low, high = min(low, direction(item)[k]), max(high, direction(item)[k])
		}
		if high-low > most {
			widest, most = k, high-low
		}
	}
	slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(direction(a)[widest], direction(b)[widest]) })
	half := (len(items)/size + 1) / 2 * size
	cluster(items[:half], direction, size)
	cluster(items[half:], direction, size)
}
