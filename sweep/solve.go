package sweep

import (
	"context"

	"github.com/ecosweep/ecosweep/internal/analysis/solve"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/proto"
)

// solveAnalysis optimises one objective.
type solveAnalysis struct {
	study *Study
	goal  *goal
}

func newSolve(s *Study) (analysis, error) {
	g, err := s.parseGoal(s.spec.Analysis.Settings.(*solve.Settings).Goal)
	return &solveAnalysis{s, g}, err
}

func (a *solveAnalysis) settle(usual *instance.Instance) (outline, error) {
	err := a.study.settleOwn(a.goal, usual)
	return outline{Analysis: manifest.Analysis{Kind: "solve", Objective: a.goal.describe()}, points: 1, effort: 1, unit: a.goal.unit(usual)}, err
}

func (a *solveAnalysis) check(in *instance.Instance) error {
	_, err := a.goal.minimised(in)
	return err
}

func (a *solveAnalysis) plan(ctx context.Context, run *scenarioRun) error {
	answer, err := run.submit(pointsWork(span{0, 1}))(ctx)
	if err != nil {
		return err
	}
	return run.record(answer.points)
}

func (a *solveAnalysis) solve(ctx context.Context, b *bench, _ *proto.Work) (*answers, error) {
	p, err := a.pose(ctx, b, nil)
	if err != nil {
		return nil, err
	}
	w := b.workpiece(b.built, p.objective, p.sign)
	result, err := w.Solve(ctx, w.objective, solver.Hints{})
	if err != nil {
		return nil, err
	}
	only, err := w.point(ctx, result)
	return &answers{points: []point{only}}, err
}

func (a *solveAnalysis) pose(ctx context.Context, b *bench, _ *proto.Spot) (posed, error) {
	v, err := b.view(ctx)
	if err != nil {
		return posed{}, err
	}
	objective, err := a.goal.minimised(v.Instance)
	return posed{Instance: v.Instance, objective: objective, sign: a.goal.sign}, err
}
