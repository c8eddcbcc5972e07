// Package pareto is the geometry of objective space, in which every objective is minimised:
// which points are nondominated, what they dominate, and where others may still lie.
package pareto

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
)

// Axis is what is known of an objective's values. Its zero value knows nothing.
type Axis struct {
	// Origin is a constant that every value includes.
	Origin float64
	// Step, if positive, is the least difference between two values.
	Step float64
}

// Size is what a solver's rounding of the value is proportional to. A constant adds only the
// rounding of a sum, which is far less.
func (a Axis) Size(value float64) float64 {
	return math.Abs(value-a.Origin) + float64(tolerance.ConstantShare*math.Abs(a.Origin))
}

// apart reports whether a value exceeds a lower one by more than rounding, in a column of the given size.
func (a Axis) apart(lower, value, column float64) bool {
	switch {
	case value == math.Trunc(value) && lower == math.Trunc(lower):
		return value > lower
	case a.Step > 0:
		return value-lower > a.Step/2
	}
	return value-lower > float64(tolerance.SameNearZero*column)+float64(tolerance.SameValue*a.Size(value))
}

// blockSize is how many kept points share one bounding corner in Filter.
const blockSize = 64

// Filter returns the indices of the nondominated points, in lexicographic order. Of equal points it
// keeps the first. Values that differ only by rounding count as equal, unless both are whole numbers.
// There is an axis for each objective, or none.
func Filter(points [][]float64, axes ...Axis) []int {
	if len(points) == 0 {
		return nil
	}
	ranks := rank(points, axes)
	order := sequence(len(points))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(slices.Compare(ranks[a], ranks[b]), a-b) })

	var kept []int
	var corners [][]int
	for _, candidate := range order {
		if dominated(ranks[candidate], ranks, kept, corners) {
			continue
		}
		if len(kept)%blockSize == 0 {
			corners = append(corners, slices.Clone(ranks[candidate]))
		}
		for k, corner := 0, corners[len(corners)-1]; k < len(corner); k++ {
			corner[k] = min(corner[k], ranks[candidate][k])
		}
		kept = append(kept, candidate)
	}
	return kept
}

func dominated(point []int, ranks [][]int, kept []int, corners [][]int) bool {
	if len(point) <= 2 {
		// The last point kept has the least second objective.
		return len(kept) > 0 && AtMost(ranks[kept[len(kept)-1]], point)
	}
	for block, corner := range slices.Backward(corners) {
		if !AtMost(corner, point) {
			continue
		}
		for _, other := range kept[block*blockSize : min(len(kept), (block+1)*blockSize)] {
			if AtMost(ranks[other], point) {
				return true
			}
		}
	}
	return false
}

// AtMost reports whether no element of a exceeds that of b.
func AtMost[T cmp.Ordered](a, b []T) bool {
	for k, value := range a {
		if value > b[k] {
			return false
		}
	}
	return true
}

// rank replaces values by their ranks, so that comparing with a tolerance stays transitive.
func rank(points [][]float64, axes []Axis) [][]int {
	width := len(points[0])
	ranks := slices.Collect(slices.Chunk(make([]int, len(points)*width), width))
	if axes == nil {
		axes = make([]Axis, width)
	}
	order := sequence(len(points))
	for k, axis := range axes {
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(points[a][k], points[b][k]) })
		anchor, current := points[order[0]][k], 0
		column := max(axis.Size(anchor), axis.Size(points[order[len(order)-1]][k]))
		for _, i := range order {
			if value := points[i][k]; axis.apart(anchor, value, column) {
				anchor, current = value, current+1
			}
			ranks[i][k] = current
		}
	}
	return ranks
}

func sequence(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}
