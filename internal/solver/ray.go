package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

// rayNoise is the share of a ray's largest step below which a step is the solver's rounding.
const rayNoise = 1e-9

// Ray finds a direction in which every solution of a model can move for ever while the objective
// falls: each variable's step, the largest first and of size 1. The sum of the held terms must not
// rise along it. It is empty if the model is infeasible or has no such direction. Its solves do not count as Calls.
func (s *Solver) Ray(ctx context.Context, m *Model, held []models.Term) ([]models.Term, error) {
	if !hasOpenCost(m) {
		return nil, nil
	}
	defer func(basis []byte) { s.basis = basis }(s.basis)
	j := s.newJob(ctx)
	cone, steps := recessionCone(m, held)
	shortest := j.solve(cone, Hints{})
	if shortest.X == nil {
		return nil, j.err
	}
	j.nodes = conflictNodes
	if j.solve(withoutCosts(m), Hints{}).Status == Infeasible {
		return nil, j.err
	}
	largest := slices.Max(shortest.X)
	var ray []models.Term
	for k, size := range shortest.X {
		if size > rayNoise*largest {
			ray = append(ray, models.Term{Var: steps[k].Var, Coef: steps[k].Coef * size / largest})
		}
	}
	slices.SortStableFunc(ray, func(a, b models.Term) int { return cmp.Compare(math.Abs(b.Coef), math.Abs(a.Coef)) })
	return ray, j.err
}

// recessionCone is the LP of the shortest direction that lowers the cost by a fixed amount and meets
// no bound. Its variables are the steps up or down that are open. Being shortest, the direction
// leaves out the variables that could move too but need not.
func recessionCone(m *Model, held []models.Term) (cone *Model, steps []models.Term) {
	p := &models.Problem{}
	stepsOf := make([][]models.Term, len(m.Cost))
	for k := range m.Cost {
		for _, bound := range []float64{m.Upper[k], m.Lower[k]} {
			if math.IsInf(bound, 0) {
				sign := math.Copysign(1, bound)
				steps = append(steps, models.Term{Var: k, Coef: sign})
				stepsOf[k] = append(stepsOf[k], models.Term{Var: p.AddVariable("", 0, math.Inf(1)), Coef: sign})
			}
		}
	}
	atZero := func(bound float64) float64 {
		if math.IsInf(bound, 0) {
			return bound
		}
		return 0
	}
	for i := range m.RowLower {
		var row models.Expr
		index, value := m.Row(i)
		for at, k := range index {
			row.AddExpr(models.Expr{Terms: stepsOf[k]}, value[at])
		}
		p.AddRow("", atZero(m.RowLower[i]), row, atZero(m.RowUpper[i]))
	}
	var rise, cost models.Expr
	for _, term := range held {
		rise.AddExpr(models.Expr{Terms: stepsOf[term.Var]}, term.Coef)
	}
	p.AddRow("", math.Inf(-1), rise, 0)
	unit := 0.0
	for k, coefficient := range m.Cost {
		cost.AddExpr(models.Expr{Terms: stepsOf[k]}, coefficient)
	}
	for _, term := range cost.Terms {
		unit = max(unit, -term.Coef)
	}
	p.AddRow("", math.Inf(-1), cost, -unit)
	cone = FromProblem(p)
	for k := range cone.Cost {
		cone.Cost[k] = 1
	}
	return cone, steps
}
