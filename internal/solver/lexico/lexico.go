// Package lexico minimises several goals in turn, each among the optima of those before it.
package lexico

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
)

// Search solves one model. It leaves the model's bounds as it found them.
type Search struct {
	Solver *solver.Solver
	Model  *solver.Model
	// Fast lets an LP's optima be told from its duals, which is exact and keeps solutions at vertices.
	// Otherwise each goal is held by its row.
	Fast bool
}

// Minimize optimises the goals in order. The result has the last solution, and the objective, gap
// and duals of the first goal. If a later goal fails, its status is the result's.
func (s Search) Minimize(ctx context.Context, goals []Goal, hints solver.Hints) (solver.Result, error) {
	first, err := s.SolveGoal(ctx, goals[0], hints)
	if err != nil {
		return first, err
	}
	return s.Refine(ctx, goals, first)
}

// Solve minimises one expression.
func (s Search) Solve(ctx context.Context, e models.Expr, hints solver.Hints) (solver.Result, error) {
	s.Model.SetObjective(e, 1)
	return s.Solver.Solve(ctx, s.Model, hints)
}

// SolveGoal minimises one goal.
func (s Search) SolveGoal(ctx context.Context, g Goal, hints solver.Hints) (solver.Result, error) {
	result, err := s.Solve(ctx, g.forSolver, hints)
	if g.step > 0 && result.X != nil {
		result.Objective, result.RowDual, result.ColDual = g.Expr.Value(result.X), nil, nil
	}
	return result, err
}

// Refine is Minimize after the first goal is solved.
func (s Search) Refine(ctx context.Context, goals []Goal, first solver.Result) (solver.Result, error) {
	if first.Status != solver.Optimal || len(goals) == 1 {
		return first, nil
	}
	var err error
	last := solver.Result{Status: solver.Failed}
	if s.Fast && !s.Model.HasIntegers() {
		last, err = s.OverFaces(ctx, goals, first)
	}
	if err == nil && last.Status == solver.Failed {
		last, err = s.underRows(ctx, goals, first)
	}
	if err != nil {
		return last, err
	}
	first.Status, first.Message = last.Status, last.Message
	if last.X != nil {
		first.X = last.X
	}
	if first.Status == solver.Unbounded {
		first.X = nil
		return first, nil
	}
	first.Objective = goals[0].Expr.Value(first.X)
	return first, nil
}

// OverFaces restricts an LP to each goal's optimal face: what has a nonzero dual stays at its bound.
// It fails when in doubt.
func (s Search) OverFaces(ctx context.Context, goals []Goal, first solver.Result) (solver.Result, error) {
	if isUnique(first) {
		return first, nil
	}
	m := s.Model
	defer SaveBounds(m)()
	doubt := solver.Result{Status: solver.Failed}
	optima, last := make([][]float64, len(goals)), first
	for k, goal := range goals {
		if k > 0 && m.RowLower[goal.Row] != m.RowUpper[goal.Row] {
			var err error
			if last, err = s.SolveGoal(ctx, goal, solver.Hints{}); err != nil || last.Status == solver.TimeLimit {
				return last, err
			}
		}
		if last.Status != solver.Optimal || !pin(m.Lower, m.Upper, last.ColDual) || !pin(m.RowLower, m.RowUpper, last.RowDual) {
			return doubt, nil
		}
		optima[k] = last.X
	}
	for k, goal := range goals {
		if goal.Expr.Value(last.X) > goal.Expr.Value(optima[k])+goal.Slack(optima[k]) {
			return doubt, nil
		}
	}
	return last, nil
}

// isUnique reports whether every nonbasic variable and row has a nonzero dual, so that nothing can move for free.
func isUnique(result solver.Result) bool {
	priced := 0
	for _, duals := range [][]float64{result.ColDual, result.RowDual} {
		for _, dual := range duals {
			if dual != 0 {
				priced++
			}
		}
	}
	return priced == len(result.X)
}

// pin closes each range at the bound that its dual names. It reports whether the duals made sense.
func pin(lower, upper, duals []float64) bool {
	for i, dual := range duals {
		switch {
		case dual > 0:
			upper[i] = lower[i]
		case dual < 0:
			lower[i] = upper[i]
		}
		if math.IsInf(lower[i], 1) || math.IsInf(upper[i], -1) {
			return false
		}
	}
	return len(duals) == len(lower)
}

// underRows holds each goal at its optimum by its row, with a little more room if the solver finds none.
func (s Search) underRows(ctx context.Context, goals []Goal, first solver.Result) (solver.Result, error) {
	m := s.Model
	defer SaveBounds(m)()
	last := first
	for k := 1; k < len(goals); k++ {
		x := last.X
		for _, room := range []float64{0, 1, 100} {
			for _, held := range goals[:k] {
				held.Hold(m, x, room)
			}
			var err error
			if last, err = s.SolveGoal(ctx, goals[k], solver.Hints{Start: x}); err != nil {
				return last, err
			}
			if last.Status != solver.Infeasible && last.Status != solver.Failed {
				break
			}
		}
		if last.Status != solver.Optimal {
			return LaterStage(last, goals[k], goals[0]), nil
		}
	}
	return last, nil
}

// LaterStage words the failure to optimise a goal among the optima of the first.
func LaterStage(result solver.Result, goal, first Goal) solver.Result {
	switch result.Status {
	case solver.Unbounded:
		result.Message = fmt.Sprintf("%s is unbounded among the optima of %s", goal.Name, first.Name)
	case solver.Infeasible:
		result.Status, result.Message = solver.Failed, fmt.Sprintf("the solver lost the optimum of %s while optimising %s", first.Name, goal.Name)
	default:
		result.Message = fmt.Sprintf("while optimising %s among the optima of %s: %s", goal.Name, first.Name, result.Message)
	}
	return result
}

// SaveBounds returns a function that restores the bounds of the variables and rows.
func SaveBounds(m *solver.Model) (restore func()) {
	saved := slices.Concat(m.Lower, m.Upper, m.RowLower, m.RowUpper)
	return func() {
		for _, bounds := range [][]float64{m.Lower, m.Upper, m.RowLower, m.RowUpper} {
			saved = saved[copy(bounds, saved):]
		}
	}
}

// FixIntegers holds the integer variables at their values in x.
func FixIntegers(m *solver.Model, x []float64) {
	for j, integer := range m.Integer {
		if integer {
			m.Lower[j], m.Upper[j] = x[j], x[j]
		}
	}
}
