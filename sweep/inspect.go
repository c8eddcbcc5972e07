package sweep

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// Description is what can be said of a study without solving it.
type Description struct {
	Model    manifest.Model
	Design   string // empty for one scenario
	Analysis manifest.Analysis
	// Summary is the analysis in a line.
	Summary   string
	Scenarios int64
	// Points is the number in each scenario, or 0 where only solving tells.
	Points int64
	// Addresses are patterns of what can be varied.
	Addresses []string
	// Moved describes the parameters that are given by files.
	Moved []Moved
	// Measures are the columns that every solution has.
	Measures []frame.Field
	// Variables and Rows are the names in the first scenario.
	Variables, Rows []string
}

// Describe describes the study.
func (s *Study) Describe() Description {
	d := Description{
		Model: s.describeModel(), Design: s.designName(), Analysis: s.shape.Analysis, Scenarios: s.shared.Scenarios(),
		Summary: s.shape.Summary, Points: s.shape.Points, Addresses: s.shared.Builder.Addresses(), Variables: slices.Clone(s.typical.VariableNames()),
	}
	d.Moved = s.describeResponses()
	for _, column := range s.shared.Measures {
		d.Measures = append(d.Measures, column.Field)
	}
	for _, row := range s.typical.Problem.Rows {
		d.Rows = append(d.Rows, row.Name)
	}
	return d
}

func (s *Study) designName() string {
	if s.shared.Design == nil {
		return ""
	}
	return s.spec.Scenarios.Design
}

func (s *Study) describeModel() manifest.Model {
	model := manifest.Model{Kind: s.kind.Name, Variables: s.shared.Size.Variables, Integers: s.shared.Size.Integers, Rows: s.shared.Size.Rows, Nonzeros: s.shared.Size.Nonzeros}
	for _, column := range s.shared.Measures {
		if value, ok := s.typical.Problem.Current[column.Measure]; ok && !math.IsNaN(value) && !math.IsInf(value, 0) {
			if model.Current == nil {
				model.Current = map[string]float64{}
			}
			model.Current[column.Name] = value
		}
	}
	return model
}

// NoPoint asks Problem for a scenario with no frontier limits, and with the first weights or leader choice.
const NoPoint = -1

// Problem returns the problem of one point, with what is optimised first as its objective.
// Placing a point of a frontier's grid takes the solves of its payoff table.
func (s *Study) Problem(ctx context.Context, scenario, point int64) (*models.Problem, error) {
	on, spot, err := s.visit(ctx, scenario, point)
	if err != nil {
		return nil, err
	}
	defer on.Solver.Close()
	p, err := s.analysis.Problem(ctx, on, spot)
	if err != nil {
		return nil, err
	}
	problem := *p.Problem
	objective := models.Measure{Name: record.ObjectiveField.Name}
	objective.Expr.AddExpr(p.Objective, p.Sign)
	for p.Measure(objective.Name) != nil {
		objective.Name += "_"
	}
	problem.Rows, problem.Measures = slices.Concat(problem.Rows, p.Limits), append(slices.Clone(problem.Measures), objective)
	problem.Objective, problem.Maximize = objective.Name, p.Sign < 0
	return &problem, nil
}

// Explain finds a small set of constraints that cannot hold together at a point.
// The set is empty if the point is feasible.
func (s *Study) Explain(ctx context.Context, scenario, point int64) (manifest.Conflict, error) {
	on, spot, err := s.visit(ctx, scenario, point)
	if err != nil {
		return manifest.Conflict{}, err
	}
	defer on.Solver.Close()
	return s.conflict(ctx, on, spot)
}

// visit sets up a scenario with a solver of its own, which the caller closes, and places a point.
func (s *Study) visit(ctx context.Context, scenario, point int64) (*analysis.Scenario, *proto.Spot, error) {
	var faults []error
	if scenario < 0 || scenario >= s.shared.Scenarios() {
		faults = append(faults, inputerr.Place{}.Errorf("there is no scenario %d: the study has 0 to %d", scenario, s.shared.Scenarios()-1))
	}
	if last := max(s.shape.Points, 1) - 1; point < NoPoint || point > last {
		faults = append(faults, inputerr.Place{}.Errorf("there is no point %d: a scenario has 0 to %d that are known before a run", point, last))
	}
	if faults != nil {
		return nil, nil, errors.Join(faults...)
	}
	on, spot := s.shared.NewScenario(solver.New(), scenario), &proto.Spot{Point: max(point, 0)}
	on.Solver.Reset(s.solverSettings())
	if p, ok := s.analysis.(analysis.Placer); ok && point != NoPoint {
		var err error
		if spot.Values, err = p.Place(ctx, s.plannerHere(scenario, record.NewRecorder(s.layout.NewBlock(), scenario, nil, nil), s.answerIn(on)), point); err != nil {
			on.Solver.Close()
			return nil, nil, err
		}
	}
	return on, spot, nil
}
