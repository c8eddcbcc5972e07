package sweep

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// Description is what can be said of a study without solving it.
type Description struct {
	Model     manifest.Model
	Design    string // empty for one scenario
	Analysis  manifest.Analysis
	Scenarios int64
	// Points is the number in each scenario, or 0 where only solving tells.
	Points int64
	// Addresses are patterns of what can be varied.
	Addresses []string
	// Measures are the columns that every solution has.
	Measures []frame.Field
	// Variables and Rows are the names in the first scenario.
	Variables, Rows []string
}

// Describe describes the study.
func (s *Study) Describe() Description {
	d := Description{
		Model: s.describeModel(), Design: s.designName(), Analysis: s.outline.Analysis, Scenarios: s.scenarios(),
		Points: s.outline.points, Addresses: s.builder.Addresses(), Variables: slices.Clone(s.usual.VariableNames()),
	}
	for _, column := range s.measures {
		d.Measures = append(d.Measures, column.Field)
	}
	for _, row := range s.usual.Problem.Rows {
		d.Rows = append(d.Rows, row.Name)
	}
	return d
}

func (s *Study) designName() string {
	if s.design == nil {
		return ""
	}
	return s.spec.Scenarios.Design
}

func (s *Study) describeModel() manifest.Model {
	model := manifest.Model{Kind: s.kind.Name, Variables: s.size.variables, Integers: s.size.integers, Rows: s.size.rows, Nonzeros: s.size.nonzeros}
	for _, column := range s.measures {
		if value, ok := s.usual.Problem.Current[column.measure]; ok && !math.IsNaN(value) && !math.IsInf(value, 0) {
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
	b, spot, err := s.visit(ctx, scenario, point)
	if err != nil {
		return nil, err
	}
	defer b.solver.Close()
	p, err := s.analysis.pose(ctx, b, spot)
	if err != nil {
		return nil, err
	}
	problem := *p.Problem
	objective := models.Measure{Name: objectiveField.Name}
	objective.Expr.AddExpr(p.objective, p.sign)
	for p.Measure(objective.Name) != nil {
		objective.Name += "_"
	}
	problem.Rows, problem.Measures = slices.Concat(problem.Rows, p.limits), append(slices.Clone(problem.Measures), objective)
	problem.Objective, problem.Maximize = objective.Name, p.sign < 0
	return &problem, nil
}

// Explain finds a small set of constraints that cannot hold together at a point.
// The set is empty if the point is feasible.
func (s *Study) Explain(ctx context.Context, scenario, point int64) (manifest.Conflict, error) {
	b, spot, err := s.visit(ctx, scenario, point)
	if err != nil {
		return manifest.Conflict{}, err
	}
	defer b.solver.Close()
	return b.conflict(ctx, spot)
}

// placer is an analysis whose points have values that their number alone does not tell.
type placer interface {
	place(ctx context.Context, run *scenarioRun, point int64) ([]float64, error)
}

// visit sets up a bench with a solver of its own, which the caller closes, and places a point.
func (s *Study) visit(ctx context.Context, scenario, point int64) (*bench, *proto.Spot, error) {
	var faults []error
	if scenario < 0 || scenario >= s.scenarios() {
		faults = append(faults, inputerr.Place{}.Errorf("there is no scenario %d: the study has 0 to %d", scenario, s.scenarios()-1))
	}
	if last := max(s.outline.points, 1) - 1; point < NoPoint || point > last {
		faults = append(faults, inputerr.Place{}.Errorf("there is no point %d: a scenario has 0 to %d that are known before a run", point, last))
	}
	if faults != nil {
		return nil, nil, errors.Join(faults...)
	}
	b, spot := s.newBench(solver.New(), scenario), &proto.Spot{Point: max(point, 0)}
	b.solver.Reset(s.solverSettings())
	if p, ok := s.analysis.(placer); ok && point != NoPoint {
		var err error
		if spot.Values, err = p.place(ctx, s.runHere(scenario, nil, b.answer), point); err != nil {
			b.solver.Close()
			return nil, nil, err
		}
	}
	return b, spot, nil
}
