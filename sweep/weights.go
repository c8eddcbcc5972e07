package sweep

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis/weights"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// weightsAnalysis minimises a weighted sum of terms, for random weights or for all of them.
type weightsAnalysis struct {
	study    *Study
	spec     *weights.Settings
	terms    []*instance.Expression
	tradeoff []*goal
}

func newWeights(s *Study) (analysis, error) {
	tradeoff, faults := s.parseGoals(s.spec.Analysis.Settings.(*weights.Settings).Tradeoff)
	return &weightsAnalysis{study: s, spec: s.spec.Analysis.Settings.(*weights.Settings), tradeoff: tradeoff}, errors.Join(faults...)
}

func (a *weightsAnalysis) settle(usual *instance.Instance) (outline, error) {
	o := outline{
		Analysis: manifest.Analysis{Kind: "weights", Exact: a.spec.Exact, Objective: manifest.Goal{Name: "the weighted sum of the terms"}},
		points:   a.spec.Draws, filter: a.tradeoff, shares: true,
	}
	if err := a.expandTerms(usual); err != nil {
		return o, err
	}
	for _, term := range a.terms {
		o.Terms = append(o.Terms, term.Value)
		if a.spec.Exact {
			o.coordinates = append(o.coordinates, frame.Field{
				Name: models.Name("weight", term.Value), Type: frame.Float, Role: frame.RoleWeight,
				Meaning: "a weight under which this solution is the only optimum, or there is none",
			})
		}
	}
	if a.spec.Exact && len(a.terms) > weightspace.MaxTerms {
		return o, a.study.spec.Analysis.Kind.Place.Errorf("`draws: exact` takes at most %d terms, and there are %d; use `draws: N`", weightspace.MaxTerms, len(a.terms))
	}
	return o, nil
}

// expandTerms makes a term of each name that a pattern matches. Any other text is an expression.
func (a *weightsAnalysis) expandTerms(usual *instance.Instance) error {
	given := a.spec.Terms
	if len(given) == 0 {
		for _, pattern := range usual.Problem.WeightTerms {
			if usual.Expand(pattern) != nil {
				given = append(given, studyfile.Text{Value: pattern, Place: a.study.spec.Analysis.Kind.Place})
			}
		}
	}
	if len(given) == 0 {
		return a.study.spec.Analysis.Kind.Place.Errorf("this %s model has no terms of its own; list what to weight in `terms`", a.study.kind.Name)
	}
	var faults []error
	seen := map[string]bool{}
	for _, text := range given {
		names := usual.Expand(text.Value)
		for _, name := range names {
			if !seen[name] {
				seen[name], a.terms = true, append(a.terms, instance.Named(studyfile.Text{Value: name, Place: text.Place}))
			}
		}
		if names != nil {
			continue
		}
		term, err := a.study.builder.Parse(text)
		if err != nil && strings.Contains(text.Value, "*") {
			err = text.Place.Errorf("%q matches no variable, row or measure", text.Value)
		}
		a.terms, faults = append(a.terms, term), append(faults, err)
	}
	return errors.Join(faults...)
}

func (a *weightsAnalysis) check(in *instance.Instance) error {
	_, err := a.resolve(in)
	return err
}

// weightedTerms are the terms in one instance.
type weightedTerms []models.Expr

func (a *weightsAnalysis) resolve(in *instance.Instance) (weightedTerms, error) {
	terms := make(weightedTerms, len(a.terms))
	faults := make([]error, len(a.terms))
	for i, term := range a.terms {
		terms[i], faults[i] = in.Linear(term)
	}
	return terms, errors.Join(faults...)
}

func (t weightedTerms) sum(weights []float64) (sum models.Expr) {
	for i, term := range t {
		sum.AddExpr(term, weights[i])
	}
	return sum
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

func (a *weightsAnalysis) pose(ctx context.Context, b *bench, spot *proto.Spot) (posed, error) {
	v, err := b.view(ctx)
	if err != nil {
		return posed{}, err
	}
	terms, err := a.resolve(v.Instance)
	return posed{Instance: v.Instance, objective: terms.sum(a.weightsAt(spot)), sign: 1}, err
}

func (a *weightsAnalysis) plan(ctx context.Context, run *scenarioRun) error {
	run.weights = &manifest.Weights{Draws: a.spec.Draws}
	if a.spec.Exact {
		return a.planExact(ctx, run)
	}
	if recorded, err := a.planFromCatalogue(ctx, run); recorded || err != nil {
		return err
	}
	most := a.study.size.taskPoints()
	return run.recordSpans(ctx, growingSpans(a.spec.Draws, max(1, most/8), most), pointsWork, nil)
}

func (a *weightsAnalysis) solve(ctx context.Context, b *bench, work *proto.Work) (*answers, error) {
	if step := work.GetPoints(); len(step.GetCatalogue()) > 0 {
		return a.chooseFromCatalogue(step), nil
	}
	v, err := b.view(ctx)
	if err != nil {
		return nil, err
	}
	terms, err := a.resolve(v.Instance)
	if err != nil {
		return nil, err
	}
	w := b.workpiece(v, models.Expr{}, 1)
	if budget := work.GetCatalogue(); budget > 0 {
		return a.solveCatalogue(ctx, w, terms, int(budget))
	}
	draws, answer := pointsOf(work), &answers{}
	var previous []float64
	for i := range draws.count {
		w.objective = terms.sum(a.weightsAt(&proto.Spot{Point: draws.first + i, Values: work.GetAudit().GetValues()}))
		result, err := w.Solve(ctx, w.objective, solver.Hints{Start: previous})
		if err != nil {
			return nil, err
		}
		p, err := w.point(ctx, result)
		if err != nil {
			return nil, err
		}
		answer.points, previous = append(answer.points, p), result.X
	}
	return answer, nil
}
