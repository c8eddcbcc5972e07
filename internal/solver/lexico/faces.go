package lexico

import (
	"context"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
)

// BreakTie minimises a goal among the optima of an expression that has no row in the model, as one
// that changes with every solve should not. It gives the expression a row, in a copy, only if it must.
func (s Search) BreakTie(ctx context.Context, name string, e models.Expr, first solver.Result, then Goal) (solver.Result, error) {
	if first.Status != solver.Optimal {
		return first, nil
	}
	if s.Fast && !s.Model.HasIntegers() {
		last, err := s.OverFaces(ctx, []Goal{{Name: name, Expr: e}, then}, first)
		if err != nil || last.Status == solver.Optimal {
			first.X = last.X
			return first, err
		}
	}
	copied := Search{Solver: s.Solver, Model: s.Model.Clone()}
	return copied.Refine(ctx, []Goal{AddGoal(copied.Model, name, e), then}, first)
}
