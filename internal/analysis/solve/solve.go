// Package solve is the analysis that optimises one objective. It is the smallest there is.
package solve

import (
	"context"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// optimum optimises one objective.
type optimum struct {
	study *analysis.Study
	goal  *analysis.Goal
}

func (s *settings) Open(study *analysis.Study) (analysis.Analysis, error) {
	g, err := study.ParseGoal(s.Goal)
	return &optimum{study, g}, err
}

func (a *optimum) Shape(typical *instance.Instance) (analysis.Shape, error) {
	err := a.study.NameOwn(a.goal, typical)
	return analysis.Shape{
		Analysis: manifest.Analysis{Objective: a.goal.Describe(), ScenarioOutcome: manifest.FirstPoint, ConstantObjective: a.isConstant(typical)},
		Summary:  "solve: " + analysis.Summary(a.goal), Unit: a.goal.Unit(typical), Points: 1, Effort: 1,
	}, err
}

// isConstant reports whether all of the objective's variables are fixed.
func (a *optimum) isConstant(in *instance.Instance) bool {
	objective, err := a.goal.Minimised(in) // Check reports the error
	return err == nil && !slices.ContainsFunc(objective.Terms, func(term models.Term) bool {
		variable := in.Problem.Variables[term.Var]
		return term.Coef != 0 && variable.Lower < variable.Upper
	})
}

func (a *optimum) Check(in *instance.Instance) error {
	_, err := a.goal.Minimised(in)
	return err
}

func (a *optimum) Plan(ctx context.Context, run *analysis.Planner) error {
	answer, err := run.Submit(analysis.PointsWork(analysis.Span{First: 0, Count: 1}))(ctx)
	if err != nil {
		return err
	}
	return run.Record(answer.Points)
}

func (a *optimum) Solve(ctx context.Context, scenario *analysis.Scenario, _ *proto.Work) (*analysis.Answers, error) {
	p, err := a.Problem(ctx, scenario, nil)
	if err != nil {
		return nil, err
	}
	only, err := scenario.SolveSubproblem(ctx, p)
	return &analysis.Answers{Points: []record.Point{only}}, err
}

func (a *optimum) Problem(ctx context.Context, scenario *analysis.Scenario, _ *proto.Spot) (analysis.Subproblem, error) {
	v, err := scenario.Measured(ctx)
	if err != nil {
		return analysis.Subproblem{}, err
	}
	objective, err := a.goal.Minimised(v.Instance)
	return analysis.Subproblem{Instance: v.Instance, Objective: objective, Sign: a.goal.Sign}, err
}
