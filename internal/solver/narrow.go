package solver

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/simplex"
)

// narrowed is the last MILP that was narrowed, kept for the tie-breaks that follow it.
type narrowed struct {
	model Model
	simplex.Narrowing
}

// narrow returns a view of m with tighter bounds on its integers, and the same optima. It may also
// improve on the best known solution.
func (j *job) narrow(m *Model, best Result) (*Model, Result) {
	if level, ok := j.narrowed.levelIn(m); ok {
		return j.narrowToTies(m, level), best
	}
	if !j.narrowRecord.worthTrying() {
		return m, best
	}
	narrowing, ok := j.narrower.Narrow(m, best.X, j.limits())
	if ok && narrowing.X != nil {
		best = better(best, j.complete(m, narrowing.X))
	}
	// The box holds the optimum only if a checked solution is below its level.
	ok = ok && best.X != nil && best.Objective <= narrowing.Level
	j.narrowRecord.note(ok)
	if !ok {
		return m, best
	}
	j.narrowed.model.CopyFrom(m)
	j.narrowed.Narrowing = narrowing
	return within(m, narrowing.Box), best
}

// narrowToTies keeps the integers of m to those that the last narrowed model has up to a level.
func (j *job) narrowToTies(m *Model, level float64) *Model {
	box := j.narrowed.Box
	if earlier := within(&j.narrowed.model, box); earlier.HasIntegers() {
		// Half of the room that is left is far more than a row's tolerance.
		if hull, ok := simplex.Hull(earlier, (level+j.narrowed.Level)/2, j.limits()); ok {
			box = hull
		}
	}
	return within(m, box)
}

// levelIn reports whether m is the narrowed model with bounds no wider, and with a row that holds the
// narrowed model's objective to a level that the narrowing covers.
func (n *narrowed) levelIn(m *Model) (level float64, ok bool) {
	earlier := &n.model
	rows := len(earlier.RowLower)
	if n.Lower == nil || !slices.Equal(m.Integer, earlier.Integer) || m.SharedRows(earlier) < rows ||
		!slices.Equal(m.Value[:len(earlier.Value)], earlier.Value) ||
		!inside(earlier.Lower, earlier.Upper, m.Lower, m.Upper) || !inside(earlier.RowLower, earlier.RowUpper, m.RowLower, m.RowUpper) {
		return 0, false
	}
	terms := 0
	for _, cost := range earlier.Cost {
		if cost != 0 {
			terms++
		}
	}
	for i, upper := range m.RowUpper {
		level = upper + earlier.Offset
		if level+2*m.Lenience(i) < n.Level && rowEquals(m, i, earlier.Cost, terms) {
			return level, true
		}
	}
	return 0, false
}

func inside(outerLower, outerUpper, lower, upper []float64) bool {
	for k := range outerLower {
		if lower[k] < outerLower[k] || upper[k] > outerUpper[k] {
			return false
		}
	}
	return true
}

// rowEquals reports whether row i is a dense vector that has the given number of nonzeros.
func rowEquals(m *Model, i int, dense []float64, nonzeros int) bool {
	index, value := m.Row(i)
	for at, k := range index {
		if value[at] != dense[k] {
			return false
		}
		if value[at] != 0 {
			nonzeros--
		}
	}
	return nonzeros == 0
}

// within returns a view of m with its bounds cut to a box, or m itself if that would leave nothing.
func within(m *Model, box simplex.Box) *Model {
	view := withOwnBounds(m)
	for k := range m.Cost {
		view.Lower[k], view.Upper[k] = max(m.Lower[k], box.Lower[k]), min(m.Upper[k], box.Upper[k])
		if view.Lower[k] > view.Upper[k] {
			return m
		}
	}
	return view
}
