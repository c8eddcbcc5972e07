package pareto

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// maxVolumeSteps bounds the effort of a hypervolume, which grows as points^(objectives−2).
const maxVolumeSteps = 1e8

// Reference returns a point beyond the worst value of each objective by a tenth of its range,
// or by 1 where it has none.
func Reference(points [][]float64) []float64 {
	reference := make([]float64, len(points[0]))
	for k := range reference {
		least, most := math.Inf(1), math.Inf(-1)
		for _, point := range points {
			least, most = min(least, point[k]), max(most, point[k])
		}
		reference[k] = most + cmp.Or((most-least)/10, 1)
	}
	return reference
}

// Hypervolume is the volume that the points dominate up to the reference.
// It reports false where that would take too long.
func Hypervolume(points [][]float64, reference []float64) (float64, bool) {
	steps := 1.0
	for k := 1; k <= len(reference)-2; k++ {
		steps *= float64(len(points)+k-1) / float64(k)
	}
	if steps > maxVolumeSteps {
		return 0, false
	}
	return volume(slices.Clone(points), reference), true
}

// volume sums slices across the last objective. It reorders the points.
func volume(points [][]float64, reference []float64) float64 {
	last := len(reference) - 1
	slices.SortStableFunc(points, func(a, b []float64) int { return cmp.Compare(a[last], b[last]) })
	var total, section float64
	var stairs staircase
	for i, point := range points {
		top := reference[last]
		if i+1 < len(points) {
			top = points[i+1][last]
		}
		switch {
		case last == 0:
			section = 1
		case last == 1:
			section = max(section, reference[0]-point[0])
		case last == 2:
			section += stairs.add(point, reference)
		case top > point[last]:
			section = volume(slices.Clone(points[:i+1]), reference[:last])
		}
		total += section * (top - point[last])
	}
	return total
}

// staircase holds points that are nondominated in their first two objectives, by the first.
type staircase [][]float64

// add inserts a point and returns the area that it adds.
func (s *staircase) add(point, reference []float64) float64 {
	stairs := *s
	from := sort.Search(len(stairs), func(i int) bool { return stairs[i][0] >= point[0] })
	height := reference[1]
	if from > 0 {
		height = stairs[from-1][1]
	}
	if height <= point[1] {
		return 0
	}
	area, left, to := 0.0, point[0], from
	for ; to < len(stairs) && stairs[to][1] >= point[1]; to++ {
		area += (stairs[to][0] - left) * (height - point[1])
		left, height = stairs[to][0], min(height, stairs[to][1])
	}
	right := reference[0]
	if to < len(stairs) {
		right = stairs[to][0]
	}
	if right == point[0] {
		return 0
	}
	*s = slices.Replace(stairs, from, to, point)
	return area + (right-left)*(height-point[1])
}
