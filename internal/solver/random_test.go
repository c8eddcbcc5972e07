package solver

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
)

var (
	inf   = math.Inf(1)
	modes = []Mode{Fast, Plain, Audit}
)

func newSolver(t testing.TB, settings Settings) *Solver {
	s := New()
	s.Reset(settings)
	t.Cleanup(s.Close)
	return s
}

func mustSolve(t testing.TB, s *Solver, m *Model, hints Hints) Result {
	t.Helper()
	result, err := s.Solve(t.Context(), m, hints)
	if err != nil {
		t.Fatal(err)
	}
	if result.X != nil && !m.Feasible(result.X) {
		t.Fatalf("the solution %v is not feasible in %+v", result.X, m)
	}
	return result
}

// dense builds a model from costs, bounds as {lower, upper}, and rows as {lower, coefficients…, upper}.
func dense(cost []float64, bounds [][2]float64, rows ...[]float64) *Model {
	p := &models.Problem{}
	for _, b := range bounds {
		p.AddVariable("", b[0], b[1])
	}
	for _, row := range rows {
		var e models.Expr
		for k, a := range row[1 : len(row)-1] {
			e.Add(k, a)
		}
		p.AddRow("", row[0], e, row[len(row)-1])
	}
	m := FromProblem(p)
	copy(m.Cost, cost)
	return m
}

func integers(m *Model, which ...int) *Model {
	for _, k := range which {
		m.Integer[k] = true
	}
	return m
}

func between(r *rand.Rand, low, high int) float64 { return float64(low + r.IntN(high-low+1)) }

// randomModel has small whole numbers, so it is often degenerate. Its first variables are bounded
// integers. Most rows pass through or near one point, so that most models are feasible.
func randomModel(r *rand.Rand, whole, continuous, rows int) *Model {
	n := whole + continuous
	cost, point, bounds := make([]float64, n), make([]float64, n), make([][2]float64, n)
	for k := range n {
		cost[k], point[k] = between(r, -5, 5), between(r, -1, 2)
		bounds[k] = [2]float64{point[k] - between(r, 0, 1), point[k] + between(r, 0, 2)}
		if k >= whole && r.IntN(4) == 0 {
			bounds[k][0] = -inf
		}
		if k >= whole && r.IntN(3) == 0 {
			bounds[k][1] = inf
		}
	}
	var matrix [][]float64
	for range rows {
		row, activity := make([]float64, n+2), 0.0
		for k := range n {
			if r.IntN(3) > 0 {
				row[k+1] = between(r, -4, 6)
			}
			activity += row[k+1] * point[k]
		}
		if r.IntN(12) == 0 {
			activity += between(r, -9, 9) / 2
		}
		row[0], row[n+1] = activity-between(r, 0, 3), activity+between(r, 0, 3)
		switch r.IntN(5) {
		case 0:
			row[0], row[n+1] = activity, activity
		case 1, 2:
			row[0] = -inf
		case 3:
			row[n+1] = inf
		}
		matrix = append(matrix, row)
	}
	m := dense(cost, bounds, matrix...)
	for k := range whole {
		m.Integer[k] = true
	}
	return m
}

// badlyScaled changes the units of the rows, the objective and the continuous variables. It returns
// the factor of the objective.
func badlyScaled(r *rand.Rand, m *Model) (*Model, float64) {
	m = m.Clone()
	unit := func(most int) float64 { return math.Pow(10, between(r, -most, most)) }
	objective, column := unit(9), make([]float64, len(m.Cost))
	for k := range column {
		column[k] = 1
		if !m.Integer[k] {
			column[k] = unit(2)
		}
		m.Cost[k] *= objective * column[k]
		m.Lower[k] /= column[k]
		m.Upper[k] /= column[k]
	}
	for i := range m.RowLower {
		factor := unit(6)
		m.RowLower[i] *= factor
		m.RowUpper[i] *= factor
		index, value := m.Row(i)
		for at, k := range index {
			value[at] *= factor * column[k]
		}
	}
	return m, objective
}

// enumerate tries every value of the integers, and has leaf solve what is left.
func enumerate(m *Model, leaf func(*Model) Result) Result {
	for k, integer := range m.Integer {
		if !integer || m.Lower[k] == m.Upper[k] {
			continue
		}
		best := infeasible()
		for value := m.Lower[k]; value <= m.Upper[k]; value++ {
			part := withOwnBounds(m)
			part.Lower[k], part.Upper[k] = value, value
			result := enumerate(part, leaf)
			if result.Status == Unbounded {
				return result
			}
			best = better(best, result)
		}
		return best
	}
	return leaf(m)
}

// evaluate solves a model whose variables are all fixed, in exact arithmetic if its numbers are whole.
func evaluate(m *Model) Result {
	for i := range m.RowLower {
		if activity := m.Activity(i, m.Lower); activity < m.RowLower[i] || activity > m.RowUpper[i] {
			return infeasible()
		}
	}
	return Result{X: m.Lower, Objective: m.Objective(m.Lower)}
}

func requireSame(t *testing.T, seed int, m *Model, got, want Result, unit float64) {
	t.Helper()
	if got.Status != want.Status || got.Status == Optimal && !testenv.Near(got.Objective/unit, want.Objective, 1e-7) {
		t.Fatalf("seed %d: got %+v\nwant %+v\nmodel %+v", seed, got, want, m)
	}
}

// rounds is the number of seeds in a property test.
func rounds(quick int) int {
	if long() {
		return 40 * quick
	}
	if testing.Short() {
		return (quick + 1) / 2
	}
	return quick
}
