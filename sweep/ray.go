package sweep

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// A ray takes a few solves, so a run explains only its first unbounded points.
const raysInAll = 100

// explainUnbounded adds their rays to the messages of the first unbounded rows.
func (out *output) explainUnbounded(ctx context.Context, rows resultRows) error {
	queue := out.askToExplain(rows, record.Unbounded, raysInAll)
	for len(queue) > 0 {
		row, a, err := queue.Pop(ctx)
		if err != nil {
			return err
		}
		var found explanation
		if json.Unmarshal(a.Notes, &found) == nil && found.Ray != nil {
			rows.messages[row] += "; " + rayMessage(found.Ray)
		}
	}
	return nil
}

// Ray finds the variables along which an unbounded point runs away. It is nil for any other point.
func (s *Study) Ray(ctx context.Context, scenario, point int64) (*manifest.Ray, error) {
	on, spot, err := s.visit(ctx, scenario, point)
	if err != nil {
		return nil, err
	}
	defer on.Solver.Close()
	return s.ray(ctx, on, spot)
}

// ray looks for a direction in which a feasible point's problem improves without limit, in what
// it optimises first and then in its later goals. It returns nil if there is none.
func (s *Study) ray(ctx context.Context, scenario *analysis.Scenario, spot *proto.Spot) (*manifest.Ray, error) {
	p, err := s.analysis.Problem(ctx, scenario, spot)
	if err != nil {
		return nil, err
	}
	model := solver.FromProblem(&models.Problem{Variables: p.Problem.Variables, Rows: slices.Concat(p.Problem.Rows, p.Limits)})
	for _, goal := range slices.Concat([]analysis.LaterGoal{{Objective: p.Objective}}, p.Later) {
		var held []models.Term
		if goal.AmongOptima {
			held = p.Objective.Terms
		}
		model.SetObjective(goal.Objective, 1)
		steps, err := scenario.Solver.Ray(ctx, model, held)
		if err != nil {
			return nil, err
		}
		if len(steps) == 0 {
			continue
		}
		ray := &manifest.Ray{Goal: goal.Name}
		for _, step := range steps {
			ray.Steps = append(ray.Steps, manifest.Step{Variable: p.Problem.Variables[step.Var].Name, Size: step.Coef})
		}
		return ray, nil
	}
	return nil, nil
}

func rayMessage(ray *manifest.Ray) string {
	var parts []string
	for _, step := range ray.Steps[:min(len(ray.Steps), namedInMessage)] {
		parts = append(parts, fmt.Sprintf("%s (%+.4g)", step.Variable, step.Size))
	}
	if more := len(ray.Steps) - namedInMessage; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return "it runs away along " + strings.Join(parts, ", ")
}
