package bilevel

import (
	"context"
	"errors"
	"math"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
)

// game is the follower's problem under one leader choice.
type game struct {
	*analysis.Session
	follower lexico.Goal
	// tieBreak is minimised among the follower's optima: the leader's objective, or its opposite for a pessimist.
	tieBreak    lexico.Goal
	pessimistic bool
	// leaderSign turns tieBreak into the leader's objective.
	leaderSign float64
	// rules are the leader's constraints, each as an expression that must not exceed zero.
	rules []lexico.Goal
	// integers counts the integer variables of the study's typical instance.
	integers int
	// rounding is how far each of the follower's costs may be off, where prices were computed.
	rounding []float64
}

func (a *bilevelAnalysis) newGame(scenario *analysis.Scenario, v *analysis.Measured) (*game, error) {
	follower, followerErr := a.follower.Minimised(v.Instance)
	leader, leaderErr := a.leader.Minimised(v.Instance)
	g := &game{Session: scenario.Session(v, follower, a.follower.Sign), pessimistic: a.spec.Pessimistic, leaderSign: a.leader.Sign, integers: a.study.Size.Integers}
	if g.pessimistic {
		leader, g.leaderSign = analysis.Negated(leader), -g.leaderSign
	}
	g.follower, g.tieBreak = lexico.Goal{Name: a.follower.Name, Expr: follower}, lexico.Goal{Name: a.leader.Name, Expr: leader}
	faults := []error{followerErr, leaderErr}
	for _, constraint := range a.constraints {
		row, err := v.Row(constraint)
		faults = append(faults, err)
		if !math.IsInf(row.Upper, 1) {
			g.rules = append(g.rules, lexico.Goal{Name: row.Name, Expr: models.Expr{Terms: row.Terms, Constant: -row.Upper}})
		}
		if !math.IsInf(row.Lower, -1) {
			g.rules = append(g.rules, lexico.Goal{Name: row.Name, Expr: analysis.Negated(models.Expr{Terms: row.Terms, Constant: -row.Lower})})
		}
	}
	return g, errors.Join(faults...)
}

// play solves the follower's problem, breaks its ties, and applies the leader's constraints.
// It returns the point and the follower's answer.
func (g *game) play(ctx context.Context, start []float64) (record.Point, []float64, error) {
	first, err := g.follow(ctx, start)
	if err != nil {
		return record.Point{}, nil, err
	}
	return g.lead(ctx, first)
}

func (g *game) addRows() {
	g.follower = lexico.AddGoal(g.Model, g.follower.Name, g.follower.Expr)
	g.tieBreak = lexico.AddGoal(g.Model, g.tieBreak.Name, g.tieBreak.Expr)
	for i, rule := range g.rules {
		g.rules[i] = lexico.AddGoal(g.Model, rule.Name, rule.Expr)
	}
}

// follow is the first half of play: the follower's problem.
func (g *game) follow(ctx context.Context, start []float64) (solver.Result, error) {
	g.addRows()
	return g.Solve(ctx, g.follower.Expr, solver.Hints{Start: start})
}

const followerUnbounded = "the follower's problem is unbounded"

// lead is the second half of play.
func (g *game) lead(ctx context.Context, first solver.Result) (record.Point, []float64, error) {
	var err error
	result, broken := first, ""
	switch first.Status {
	case solver.Optimal:
		if result, broken, err = g.choose(ctx, first); err != nil {
			return record.Point{}, nil, err
		}
	case solver.Unbounded:
		result.Message = followerUnbounded
	}
	p, err := g.Point(ctx, result)
	if result.X != nil {
		p = g.asLeader(p, result.X)
	}
	if broken != "" {
		p.Status, p.Objective, p.Message = record.Rejected, math.NaN(), "the follower's answer breaks "+broken
	}
	return p, result.X, err
}

// slack is how much more than an optimum an answer may cost the follower, and still tie with it.
func (g *game) slack(x []float64) float64 {
	slack := g.follower.Slack(x)
	for j, rounding := range g.rounding {
		value := math.Abs(x[j])
		if g.Model.Integer[j] {
			value = max(value, 1) // in the answer that ties, it may be taken where here it is not
		}
		slack += float64(rounding * value)
	}
	return slack
}

// asLeader turns the follower's point into the leader's.
func (g *game) asLeader(p record.Point, x []float64) record.Point {
	p.Extras, p.Objective = []float64{p.Objective}, analysis.Reported(g.tieBreak.Expr, x, g.leaderSign)
	return p
}

// choose picks among the follower's optima, and names a rule that rejects the choice. An optimist
// needs one optimum that keeps all the rules; a pessimist needs every optimum to keep them.
func (g *game) choose(ctx context.Context, first solver.Result) (result solver.Result, broken string, err error) {
	if result, err = g.amongOptima(ctx, first, g.tieBreak); err != nil || len(g.rules) == 0 {
		return result, "", err
	}
	switch {
	case result.Status != solver.Optimal && result.Status != solver.Unbounded:
		return result, "", nil
	case g.pessimistic:
		return g.worstForRules(ctx, first, result)
	case result.Status == solver.Optimal && g.brokenAt(result.X) == "":
		return result, "", nil
	}
	return g.bestWithinRules(ctx, first, result)
}

func (g *game) brokenAt(x []float64) string {
	for _, rule := range g.rules {
		if rule.Expr.Value(x) > lexico.Tie*(1+lexico.Magnitude(rule.Expr, x)) {
			return rule.Name
		}
	}
	return ""
}

func (g *game) worstForRules(ctx context.Context, first, chosen solver.Result) (solver.Result, string, error) {
	for _, rule := range g.rules {
		worst, err := g.amongOptima(ctx, first, rule.Opposite())
		switch {
		case err != nil:
			return worst, "", err
		case worst.Status == solver.Unbounded:
			return first, rule.Name, nil
		case worst.Status != solver.Optimal:
			return worst, "", nil
		case g.brokenAt(worst.X) != "":
			return worst, g.brokenAt(worst.X), nil
		}
	}
	return chosen, "", nil
}

func (g *game) bestWithinRules(ctx context.Context, first, chosen solver.Result) (solver.Result, string, error) {
	defer lexico.SaveBounds(g.Model)()
	for _, rule := range g.rules {
		rule.Limit(g.Model, 0)
	}
	if g.Model.HasIntegers() {
		// This prunes the search, which need not find how much worse than the optimum the rules are.
		g.follower.Limit(g.Model, first.Objective+g.slack(first.X))
	}
	within, err := g.Solve(ctx, g.follower.Expr, solver.Hints{})
	if err != nil {
		return within, "", err
	}
	if within.Status == solver.Infeasible || (within.Status == solver.Optimal && within.Objective > first.Objective+g.slack(first.X)) {
		if chosen.X == nil {
			chosen = first
		}
		if broken := g.brokenAt(chosen.X); broken != "" {
			return chosen, broken, nil
		}
		return chosen, "", nil
	}
	if within.Status == solver.Optimal {
		within, err = g.amongOptima(ctx, within, g.tieBreak)
	}
	within.RowDual, within.ColDual = first.RowDual, first.ColDual
	return within, "", err
}
