// Package tour orders points so that each is near the one before, in near-linear time.
package tour

import (
	"cmp"
	"math"
	"slices"
)

const (
	// cellPoints is the most that are ordered together, which takes time quadratic in their number.
	cellPoints = 1024
	// untanglings of a greedy path shorten it by about a seventh; more gain next to nothing.
	untanglings = 3
)

// Distance is the square of the straight line between two points.
func Distance(a, b []float64) (sum float64) {
	for k, from := range a {
		step := b[k] - from
		sum += float64(step * step) // the conversion forbids a fused multiply-add, so every processor finds one order
	}
	return sum
}

// Order returns the numbers of the points along a short path from a start.
func Order(points [][]float64, start []float64) []int {
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	orderCell(points, order, start)
	return order
}

// orderCell halves a large cell across its widest side, as a k-d tree does.
func orderCell(points [][]float64, cell []int, start []float64) {
	if len(cell) <= cellPoints {
		Greedy(points, cell, start)
		for range untanglings {
			untangle(points, cell)
		}
		return
	}
	if len(start) > 0 {
		side := widestSide(points, cell)
		slices.SortStableFunc(cell, func(a, b int) int { return cmp.Compare(points[a][side], points[b][side]) })
		if start[side] > points[cell[len(cell)/2]][side] {
			slices.Reverse(cell)
		}
	}
	half := len(cell) / 2
	orderCell(points, cell[:half], start)
	orderCell(points, cell[half:], points[cell[half-1]])
}

func widestSide(points [][]float64, cell []int) (side int) {
	widest := 0.0
	for k := range points[cell[0]] {
		least, most := math.Inf(1), math.Inf(-1)
		for _, i := range cell {
			least, most = min(least, points[i][k]), max(most, points[i][k])
		}
		if most-least > widest {
			side, widest = k, most-least
		}
	}
	return side
}

// Greedy reorders the numbers of points to go from a start always to the nearest one left.
func Greedy(points [][]float64, path []int, from []float64) {
	for at := range path {
		nearest, least := at, math.Inf(1)
		for candidate := at; candidate < len(path); candidate++ {
			if distance := Distance(from, points[path[candidate]]); distance < least {
				nearest, least = candidate, distance
			}
		}
		path[at], path[nearest] = path[nearest], path[at]
		from = points[path[at]]
	}
}

// untangle is one pass of 2-opt (Croes, 1958): it reverses each stretch whose reversal shortens the path.
func untangle(points [][]float64, path []int) {
	length := func(i, j int) float64 {
		if j == len(path) {
			return 0 // the path's end is free
		}
		return math.Sqrt(Distance(points[path[i]], points[path[j]]))
	}
	for i := 0; i+2 < len(path); i++ {
		first := length(i, i+1)
		for j := i + 2; j < len(path); j++ {
			if length(i, j)+length(i+1, j+1) < first+length(j, j+1) {
				slices.Reverse(path[i+1 : j+1])
				first = length(i, i+1)
			}
		}
	}
}
