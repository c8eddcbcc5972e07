package alternatives

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ecosweep/ecosweep/internal/analysis"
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

// drawDirections draws unit vectors evenly from the sphere, and orders each wave of them so that those
// of a task lie close together.
func (a *alternatives) drawDirections() [][]float64 {
	directions := make([][]float64, a.draws)
	for i := range directions {
		direction := make([]float64, len(a.expressions))
		weightspace.Draw(a.seed, int64(i), direction)
		for k, share := range direction {
			direction[k] = distuv.UnitNormal.Quantile(share)
		}
		length := math.Sqrt(weightspace.Dot(direction, direction))
		for k := range direction {
			direction[k] /= length
		}
		directions[i] = direction
	}
	for _, wave := range a.waves() {
		cluster(directions[wave.First:wave.First+wave.Count], func(direction []float64) []float64 { return direction }, int(a.taskSize(wave.Count)))
	}
	return directions
}

// waves cuts the drawn directions into rounds. Each spreads over the whole sphere, so that the next
// finds a solved direction near each of its own to start from. The last takes all that remain.
func (a *alternatives) waves() (waves []analysis.Span) {
	first := int64(0)
	for count := int64(directionTasks); first < a.heldStarts() && a.draws-first > 2*count; count = max(count, first) {
		waves, first = append(waves, analysis.Span{First: first, Count: count}), first+count
	}
	return append(waves, analysis.Span{First: first, Count: a.draws - first})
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
