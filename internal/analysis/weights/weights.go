// Package weights is the analysis that minimises a weighted sum of terms, for random weights or for all of them.
package weights

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

type weightsAnalysis struct {
	study    *analysis.Study
	spec     *settings
	terms    []*instance.Expression
	tradeoff []*analysis.Goal
}

func (s *settings) Open(study *analysis.Study) (analysis.Analysis, error) {
	tradeoff, faults := study.ParseGoals(s.Tradeoff)
	return &weightsAnalysis{study: study, spec: s, tradeoff: tradeoff}, errors.Join(faults...)
}

func (a *weightsAnalysis) Shape(typical *instance.Instance) (analysis.Shape, error) {
	o := analysis.Shape{
		Analysis: manifest.Analysis{ScenarioOutcome: manifest.MeanByShare, Exact: a.spec.Exact, Objective: manifest.Goal{Name: "the weighted sum of the terms"}},
		Points:   a.spec.Draws, Filter: a.tradeoff,
	}
	var err error
	if a.terms, err = a.study.ExpandTerms(a.spec.Terms, typical, "what to weight"); err != nil {
		return o, err
	}
	o.Summary = fmt.Sprintf("weights on %d terms", len(a.terms))
	for _, term := range a.terms {
		o.Terms = append(o.Terms, term.Value)
		if a.spec.Exact {
			o.Coordinates = append(o.Coordinates, frame.Field{
				Name: models.Name("weight", term.Value), Type: frame.Float, Role: frame.RoleWeight,
				Meaning: "a weight under which this solution is the only optimum, or there is none",
			})
		}
	}
	if a.spec.Exact && len(a.terms) > weightspace.MaxTerms {
		return o, a.study.Errorf("`draws: exact` takes at most %d terms, and there are %d; use `draws: N`", weightspace.MaxTerms, len(a.terms))
	}
	return o, nil
}

func (a *weightsAnalysis) Check(in *instance.Instance) error {
	_, err := analysis.ResolveTerms(in, a.terms)
	return err
}

// weightsAt returns the weights of a spot: its own, or else those drawn for its number.
func (a *weightsAnalysis) weightsAt(spot *proto.Spot) []float64 {
	if len(spot.Values) > 0 && !slices.ContainsFunc(spot.Values, math.IsNaN) {
		return spot.Values
	}
	weights := make([]float64, len(a.terms))
	weightspace.Draw(a.spec.Seed, spot.Point, weights)
	return weights
}

func (a *weightsAnalysis) Problem(ctx context.Context, scenario *analysis.Scenario, spot *proto.Spot) (analysis.Subproblem, error) {
	v, err := scenario.Measured(ctx)
	if err != nil {
		return analysis.Subproblem{}, err
	}
	terms, err := analysis.ResolveTerms(v.Instance, a.terms)
	return analysis.Subproblem{Instance: v.Instance, Objective: terms.Sum(a.weightsAt(spot)), Sign: 1}, err
}

func (a *weightsAnalysis) Plan(ctx context.Context, run *analysis.Planner) error {
	note := &manifest.Weights{Scenario: run.Scenario, Draws: a.spec.Draws}
	if err := a.recordDraws(ctx, run, note); err != nil {
		return err
	}
	var single int64
	note.Solutions, single = run.Solutions()
	if !note.Complete && note.Draws > 0 {
		// Good and Turing's estimate of the unseen share is that of the solutions drawn once.
		// Its bound treats their number as a Poisson count.
		draws := float64(note.Draws)
		note.UnseenShare = float64(single) / draws
		note.UnseenShareHigh = min(1, distuv.Gamma{Alpha: float64(single) + 1, Beta: 1}.Quantile(0.95)/draws)
	}
	run.Note(func(notes *record.Notes) { notes.Weights = append(notes.Weights, *note) })
	return nil
}

func (a *weightsAnalysis) recordDraws(ctx context.Context, run *analysis.Planner, note *manifest.Weights) error {
	if a.spec.Exact {
		return a.planExact(ctx, run, note)
	}
	if recorded, err := a.planFromCatalogue(ctx, run, note); recorded || err != nil {
		return err
	}
	most := a.study.Size.TaskPoints()
	return run.RecordSpans(ctx, analysis.GrowingSpans(a.spec.Draws, max(1, most/8), most), analysis.PointsWork, nil)
}

func (a *weightsAnalysis) Solve(ctx context.Context, scenario *analysis.Scenario, work *proto.Work) (*analysis.Answers, error) {
	if step := work.GetPoints(); len(step.GetCatalogue()) > 0 {
		return a.chooseFromCatalogue(step), nil
	}
	v, err := scenario.Measured(ctx)
	if err != nil {
		return nil, err
	}
	terms, err := analysis.ResolveTerms(v.Instance, a.terms)
	if err != nil {
		return nil, err
	}
	w := scenario.Session(v, models.Expr{}, 1)
	if budget := work.GetCatalogue(); budget > 0 {
		return a.solveCatalogue(ctx, w, terms, int(budget))
	}
	draws, answer := analysis.PointsOf(work), &analysis.Answers{}
	var previous []float64
	for i := range draws.Count {
		w.Objective = terms.Sum(a.weightsAt(&proto.Spot{Point: draws.First + i, Values: work.GetAudit().GetValues()}))
		result, err := w.Solve(ctx, w.Objective, solver.Hints{Start: previous})
		if err != nil {
			return nil, err
		}
		p, err := w.Point(ctx, result)
		if err != nil {
			return nil, err
		}
		answer.Points, previous = append(answer.Points, p), result.X
	}
	return answer, nil
}
