package solver

import (
	"math"
	"slices"
	"time"
)

// complete rounds the integers in x and gives the other variables their best values, which is a
// vertex free of the search's tolerances. The result has no X if there are none.
func (j *job) complete(m *Model, x []float64) Result {
	fixed := withOwnBounds(m)
	for k, integer := range m.Integer {
		if !integer {
			continue
		}
		value := math.Round(x[k])
		if !(value >= m.Lower[k] && value <= m.Upper[k]) || math.IsInf(value, 0) {
			return infeasible()
		}
		fixed.Lower[k], fixed.Upper[k] = value, value
	}
	// A solution found at the time limit is worth an LP more.
	if deadline := j.deadline; !deadline.IsZero() {
		j.deadline = time.Now().Add(max(j.settings.TimeLimit, time.Second))
		defer func() { j.deadline = deadline }()
	}
	return j.solveLP(relaxed(fixed), nil)
}

// adopt turns a solution from HiGHS into a checked one.
func (j *job) adopt(m *Model, x []float64) Result {
	result := j.complete(m, x)
	if result.X != nil || result.Status == Unbounded || worstRounding(m, x) >= 0 {
		return result
	}
	// The integers are whole, and the point is feasible within a MILP's tolerance but not an LP's.
	x = slices.Clone(x)
	m.Clean(x)
	if !m.Feasible(x) {
		return result
	}
	return Result{X: x, Objective: m.Objective(x)}
}

// improved returns a better solution if moving a single integer by one gives it. This catches many of
// the false optima of HiGHS, whose bound then lies above a solution.
func (j *job) improved(m *Model, solution Result) Result {
	if solution.X == nil {
		return solution
	}
	step := make([]float64, len(m.Cost))
	for k, cost := range m.Cost {
		if to := solution.X[k] - math.Copysign(1, cost); m.Integer[k] && cost != 0 && to >= m.Lower[k] && to <= m.Upper[k] {
			step[k] = to - solution.X[k]
		}
	}
	for i := range m.RowLower {
		activity := m.Activity(i, solution.X)
		index, value := m.Row(i)
		for at, k := range index {
			if change := step[k] * value[at]; change > 0 && activity+change > m.RowUpper[i] || change < 0 && activity+change < m.RowLower[i] {
				step[k] = 0
			}
		}
	}
	k := slices.IndexFunc(step, func(s float64) bool { return s != 0 })
	if k < 0 {
		return solution
	}
	x := slices.Clone(solution.X)
	x[k] += step[k]
	return better(solution, j.complete(m, x))
}

// better returns the solution with the lower objective; the first if they tie.
func better(a, b Result) Result {
	if b.X != nil && (a.X == nil || b.Objective < a.Objective) {
		return b
	}
	return a
}
