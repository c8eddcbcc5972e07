// Package alternatives is the analysis that finds plans which cost little more than the optimum and
// differ most in some terms: modelling to generate alternatives (Brill, Chang and Hopkins, 1982).
// Each point minimises a weighted sum of the terms, its direction, with the cost held within a slack.
package alternatives

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	rangesTable = "ranges"
	// maxExactTerms is where the number of corners gets out of hand for any real model.
	maxExactTerms = 4
	// maxWeights bounds the numbers in a scenario's drawn directions.
	maxWeights = 20_000_000
	// cornersEffort is a guess at the corners of one region, for sizing tasks.
	cornersEffort = 64
	// firstWeight is the position of the weights among a point's coordinates, after the slack and the direction's name.
	firstWeight = 2
)

var sumField = frame.Field{Name: "weighted_sum", Type: frame.Float, Meaning: "what the direction minimises: the term, minus the term, or the terms times their weights"}

type alternatives struct {
	*settings
	study       *analysis.Study
	cost        *analysis.Goal
	expressions []*instance.Expression
	reported    []*analysis.Goal // the terms, as columns
	drawn       func() [][]float64
}

func (s *settings) Open(study *analysis.Study) (analysis.Analysis, error) {
	cost, err := study.ParseGoal(s.goal)
	a := &alternatives{settings: s, study: study, cost: cost}
	a.drawn = sync.OnceValue(a.drawDirections)
	return a, err
}

func (a *alternatives) Shape(typical *instance.Instance) (shape analysis.Shape, err error) {
	a.expressions, err = a.study.ExpandTerms(a.terms, typical, "what the plans should differ in")
	if err := errors.Join(a.study.NameOwn(a.cost, typical), err); err != nil {
		return shape, err
	}
	shape = analysis.Shape{
		Analysis: manifest.Analysis{Objective: a.cost.Describe(), ScenarioOutcome: manifest.FirstPoint, Exact: a.exact},
		Unit:     a.cost.Unit(typical), Extras: []frame.Field{sumField}, Tables: []record.Table{{Name: rangesTable, Fields: rangeFields}},
		Coordinates: []frame.Field{slackField, {Name: "direction", Type: frame.Text, Meaning: "what the plan goes furthest in"}},
	}
	a.expressions = distinct(a.expressions)
	for _, term := range a.expressions {
		a.reported, shape.Terms = append(a.reported, &analysis.Goal{Expression: term, Name: term.Value, Sign: 1}), append(shape.Terms, term.Value)
		if a.hasWeights() {
			shape.Coordinates = append(shape.Coordinates, frame.Field{
				Name: models.Name("weight", term.Value), Type: frame.Float, Role: frame.RoleWeight, Meaning: "the term's weight in the sum that the plan minimises",
			})
		}
	}
	shape.Reported = a.reported
	shape.Summary = fmt.Sprintf("alternatives in %d terms, within %g of the optimum: %s", len(a.expressions), a.slacks, analysis.Summary(a.cost))
	if most := slices.Max(a.slacks); most >= 1 {
		shape.Warnings = []string{fmt.Sprintf("a slack of %g allows plans %g%% worse than the optimum; for %g%%, write %g", most, 100*most, most, most/100)}
	}
	shape.Points = 1 + int64(len(a.slacks))*a.perSlack()
	shape.Effort = shape.Points
	if a.exact {
		shape.Points, shape.Effort, shape.Claim = 0, cornersEffort*int64(len(a.slacks)), "every corner of the near-optimal region is listed"
	}
	return shape, a.checkSize()
}

func distinct(terms []*instance.Expression) []*instance.Expression {
	seen := map[string]bool{}
	return slices.DeleteFunc(terms, func(term *instance.Expression) bool {
		repeated := seen[term.Value]
		seen[term.Value] = true
		return repeated
	})
}

func (a *alternatives) checkSize() error {
	switch n := len(a.expressions); {
	case a.exact && n > maxExactTerms:
		return a.study.Errorf("`directions: exact` takes at most %d terms, and there are %d; use `directions: N`, or add terms up with sum(…)", maxExactTerms, n)
	case a.draws*int64(n) > maxWeights:
		return a.study.Errorf("%d directions in %d terms have more than the limit of %d weights", a.draws, n, maxWeights)
	}
	return nil
}

// hasWeights reports whether some direction is more than one term's extreme.
func (a *alternatives) hasWeights() bool { return a.exact || a.draws > 0 }

func (a *alternatives) extremes() int64 { return 2 * int64(len(a.expressions)) }

// perSlack is the number of directions at each slack, unless they are exact.
func (a *alternatives) perSlack() int64 { return a.extremes() + a.draws }

func (a *alternatives) Check(in *instance.Instance) error {
	_, costErr := a.cost.Minimised(in)
	_, termsErr := analysis.ResolveTerms(in, a.expressions)
	if a.exact && analysis.SizeOf(in).Mixed {
		return a.study.Errorf("`directions: exact` needs an LP, and this model has integer variables, whose near-optimal plans form no region with corners; use `directions: N`")
	}
	return errors.Join(costErr, termsErr)
}

// directionAt gives the slack and the weights of a spot. The weights are nil for the optimum.
func (a *alternatives) directionAt(spot *proto.Spot) (slack float64, weights []float64) {
	switch {
	case spot.Point == 0:
		return 0, nil
	case len(spot.Values) > firstWeight && !slices.ContainsFunc(spot.Values[firstWeight:], math.IsNaN):
		return spot.Values[0], spot.Values[firstWeight:]
	case a.exact || (spot.Point-1)%a.perSlack() >= a.extremes():
		return 0, nil // a row that has no weights tells of the optimum
	}
	return a.slacks[(spot.Point-1)/a.perSlack()], extremeWeights(len(a.expressions), (spot.Point-1)%a.perSlack())
}

// Place finds the weights of a drawn direction, which depend on the terms' ranges.
func (a *alternatives) Place(ctx context.Context, run *analysis.Planner, point int64) ([]float64, error) {
	draw := (point-1)%a.perSlack() - a.extremes()
	if point == 0 || draw < 0 {
		return nil, nil
	}
	p := a.newPlan(run)
	if err := p.findOptimum(ctx); err != nil || p.optimum.Status != record.Optimal {
		return nil, err
	}
	region := p.newRegion(a.slacks[(point-1)/a.perSlack()])
	err := p.findExtremes(ctx, region, func(int64, record.Point) error { return nil })
	return append([]float64{region.slack, math.NaN()}, region.scaled(a.drawn()[draw])...), err
}

func (a *alternatives) Problem(ctx context.Context, scenario *analysis.Scenario, spot *proto.Spot) (analysis.Subproblem, error) {
	s, err := a.newSearch(ctx, scenario)
	if err != nil {
		return analysis.Subproblem{}, err
	}
	problem := analysis.Subproblem{Instance: s.Instance, Objective: s.Objective, Sign: s.Sign}
	slack, weights := a.directionAt(spot)
	if weights == nil {
		return problem, nil
	}
	optimum, err := s.Solve(ctx, s.Objective, solver.Hints{})
	if err != nil || optimum.Status != solver.Optimal {
		return problem, err
	}
	limit := models.Row{Name: s.Limits[0].Name, Lower: math.Inf(-1), Upper: within(optimum.Objective, slack) - s.Objective.Constant, Terms: s.Objective.Terms}
	return analysis.Subproblem{Instance: s.Instance, Objective: s.terms.Sum(weights), Sign: 1, Limits: []models.Row{limit}}, nil
}

// within is the limit on a cost to minimise.
func within(optimum, slack float64) float64 { return optimum + float64(slack*math.Abs(optimum)) }

func (a *alternatives) Stages(p record.Point) []analysis.Stage {
	cost := analysis.Stage{Name: record.ObjectiveField.Name, Value: p.Objective}
	if math.IsNaN(p.Extra(0)) {
		return []analysis.Stage{cost}
	}
	return []analysis.Stage{{Name: sumField.Name, Value: p.Extra(0), Steep: true}, cost}
}
