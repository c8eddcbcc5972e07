package benson

import (
	"context"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// units count each objective from Zero, in its range over the payoff table, so that weights mean the
// same whatever the model's units are. Zero lies below the best value by that value's size: a
// converted value is then positive, and its rounding is in proportion to it.
type units struct{ Zero, Scale []float64 }

func newUnits(start Start) (u units) {
	for k, axis := range start.Axes {
		var values []float64
		for _, vector := range start.Vectors {
			values = append(values, vector[k])
		}
		best, worst := slices.Min(values), slices.Max(values)
		size, scale := axis.Size(best), worst-best
		if scale <= tolerance.Agreement*max(size, tolerance.LeastSize) {
			scale = max(size, tolerance.LeastSize)
		}
		u.Zero, u.Scale = append(u.Zero, best-size-float64(tolerance.LeastSize*scale)), append(u.Scale, scale)
	}
	return u
}

func (u units) convert(vector []float64) []float64 {
	converted := make([]float64, len(vector))
	for k, value := range vector {
		converted[k] = (value - u.Zero[k]) / u.Scale[k]
	}
	return converted
}

type task struct {
	Units units
	Rays  []*weightspace.Ray
	// ValuesOnly asks for the optimum at every ray, and for no solution.
	ValuesOnly bool
}

// outcome is that of one ray. A ray that an earlier solution of its task beats has none.
type outcome struct {
	Ray int
	// Vector is the optimum in the search's units, or nil if the solve was unfinished.
	Vector []float64
	// Point is the place among the answers of that solve, or of a solution that beats the ray.
	Point int
}

// Model is a scenario's LP on a solver.
type Model struct {
	lexico.Search
	Goals []lexico.Goal
	// Point turns a result into a row.
	Point func(context.Context, solver.Result) (record.Point, error)
}

// Solve answers one of Plan's steps.
func (m Model) Solve(ctx context.Context, work *proto.Work) (*analysis.Answers, error) {
	t, err := analysis.Unpack[task](work.Payload)
	if err != nil {
		return nil, err
	}
	a, hints := &analysis.Answers{}, solver.Hints{Basis: work.Basis}
	var outcomes []outcome
	var found [][]float64
	for k, r := range t.Rays {
		beats := func(vector []float64) bool { return vector != nil && r.Slack(vector) < 0 }
		if slices.ContainsFunc(found, beats) {
			continue
		}
		result, vector, err := m.minimize(ctx, t.Units, r.Weights, hints)
		if err != nil {
			return nil, err
		}
		hints = solver.Hints{}
		isNew := beats(vector) && !t.ValuesOnly
		if isNew && slices.Contains(r.Weights, 0) {
			// An objective of weight zero may take any value. The optimum among such ties is a corner.
			better, betterVector, err := m.minimize(ctx, t.Units, weightspace.Nudged(r.Weights), hints)
			if err != nil {
				return nil, err
			}
			if beats(betterVector) && weightspace.Dot(r.Weights, betterVector) <= weightspace.Dot(r.Weights, vector)*(1+tolerance.SameSum) {
				result, vector = better, betterVector
			}
		}
		outcomes = append(outcomes, outcome{Ray: k, Vector: vector, Point: len(a.Points)})
		if isNew || vector == nil {
			p, err := m.Point(ctx, result)
			if err != nil {
				return nil, err
			}
			a.Points, found = append(a.Points, p), append(found, vector)
		}
	}
	a.Payload = analysis.Pack(outcomes)
	return a, nil
}

// minimize returns no vector unless the solve ends in an optimum.
func (m Model) minimize(ctx context.Context, u units, weights []float64, hints solver.Hints) (solver.Result, []float64, error) {
	var weighted models.Expr
	for k, g := range m.Goals {
		weighted.AddExpr(models.Expr{Terms: g.Expr.Terms}, weights[k]/u.Scale[k])
	}
	result, err := m.Search.Solve(ctx, weighted, hints)
	switch {
	case err != nil:
		return result, nil, err
	case result.Status == solver.Infeasible || result.Status == solver.Unbounded:
		return solver.Result{Status: solver.Failed, Message: "the solver found no optimum of a weighted sum, though each objective has one"}, nil, nil
	case result.Status != solver.Optimal:
		return solver.Result{Status: result.Status, Message: result.Message}, nil, nil
	}
	vector := make([]float64, len(m.Goals))
	for k, g := range m.Goals {
		vector[k] = g.Expr.Value(result.X)
	}
	return result, u.convert(vector), nil
}
