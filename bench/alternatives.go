package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/sweep"
)

// alternatives compares 200 directions within 5% of the optimum. The warm loop takes them in
// ecosweep's own order, by the primal simplex method, which is its best after a change of costs.
func alternatives(title string, study source, terms string) comparison {
	return comparison{
		title: title, table: "results", pose: directionPoser(), stretches: 2, length: 16, coldPoints: 7, primal: true, target: 3,
		study: func(b *bench) (string, error) {
			path, err := study(b)
			if err != nil {
				return "", err
			}
			return text(fmt.Sprintf("model: {kind: file, path: %q}\nanalysis: {kind: alternatives, slack: 0.05, terms: [%s], directions: 200}\nkeep: []\n",
				filepath.Join(filepath.Dir(path), "model.lp.gz"), terms))(b)
		},
	}
}

// directionPoser gives a row's weights to the first direction's problem. The terms must be variables.
func directionPoser() func(context.Context, *sweep.Study, *frame.Frame, int) (point, error) {
	var first *models.Problem
	return func(ctx context.Context, s *sweep.Study, rows *frame.Frame, row int) (p point, err error) {
		if first == nil {
			if first, err = s.Problem(ctx, 0, 1); err != nil {
				return p, err
			}
		}
		var sum models.Expr
		largest := 0.0
		for j, variable := range first.Variables {
			if weights := rows.Column(models.Name("weight", variable.Name)); weights != nil {
				sum.Add(j, weights.Floats[row])
				largest = max(largest, math.Abs(weights.Floats[row]))
			}
		}
		var scaled models.Expr
		scaled.AddExpr(sum, 1/largest) // HiGHS's tolerances are absolute
		problem := *first
		problem.Measures, problem.Objective = []models.Measure{{Name: "direction", Expr: scaled}}, "direction"
		return point{problem: &problem, want: rows.Column("weighted_sum").Floats[row] / largest}, nil
	}
}
