package simplex

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// Box is a range for each variable.
type Box struct {
	Lower, Upper []float64
}

// Hull returns the model's bounds, with those of the integers narrowed to the values that they take
// in solutions whose objective is at most level. It reports false if it gave up, or there are none.
func Hull(original *lp.Model, level float64, limits Limits) (Box, bool) {
	m := reduce(original)
	if !Suits(m) {
		return Box{}, false
	}
	s := newSearch(m)
	s.allow(limits.Budget(len(m.RowLower)), limits.Stop)
	if !s.collect(level) {
		return Box{}, false
	}
	box := Box{Lower: slices.Clone(original.Lower), Upper: slices.Clone(original.Upper)}
	for j, integer := range m.Integer {
		if integer {
			box.Lower[j], box.Upper[j] = s.hull.Lower[j], s.hull.Upper[j]
		}
	}
	return box, true
}

// collect fills s.hull with the integers of all solutions up to a level. It reports false if it gave
// up, or there are none.
func (s *search) collect(level float64) bool {
	s.restart()
	s.worthwhile = (level - s.model.Offset) / s.costUnit
	s.hull = Box{Lower: slices.Repeat([]float64{math.Inf(1)}, s.n), Upper: slices.Repeat([]float64{math.Inf(-1)}, s.n)}
	return s.solveRoot() == optimal && s.explore(nil) && s.collected
}

// widenHull takes in the node's solution, whose integers are whole. It returns branches that part an
// integer's values in the hull from those outside, or false if the node has none outside.
func (s *search) widenHull(bound float64) (inside, outside branch, ok bool) {
	s.collected = true
	hull := s.hull
	for j, integer := range s.model.Integer {
		if value := min(max(math.Round(s.x[j]), s.lower[j]), s.upper[j]); integer {
			hull.Lower[j], hull.Upper[j] = min(hull.Lower[j], value), max(hull.Upper[j], value)
		}
	}
	s.work += int64(s.n)
	s.tighten(bound)
	for _, j := range s.active {
		switch {
		case !s.integer[j]:
		case s.upper[j] > hull.Upper[j]:
			return branch{variable: j, limit: hull.Upper[j]}, branch{variable: j, up: true, limit: hull.Upper[j] + 1}, true
		case s.lower[j] < hull.Lower[j]:
			return branch{variable: j, up: true, limit: hull.Lower[j]}, branch{variable: j, limit: hull.Lower[j] - 1}, true
		}
	}
	return branch{}, branch{}, false
}

// withinHull reports whether the node can add nothing to the hull. Retired integers keep their bounds
// in the tableau, so all are looked at.
func (s *search) withinHull() bool {
	for j, integer := range s.model.Integer {
		if integer && (s.lower[j] < s.hull.Lower[j] || s.upper[j] > s.hull.Upper[j]) {
			return false
		}
	}
	return true
}
