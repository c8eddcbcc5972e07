package bilevel

import (
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
)

const (
	// wideTie is a number of ties that takes a limit clear of a solver's tolerance.
	wideTie = 1e4
	// maxSplits bounds the search among answers that a solver cannot tell from the follower's optima.
	maxSplits = 200
	// narrowing shrinks the duals that count as zero at a corner, when the follower would pay for them.
	narrowing = 0.03
)

// amongOptima minimises a goal over the follower's optima.
func (g *game) amongOptima(ctx context.Context, first solver.Result, goal lexico.Goal) (solver.Result, error) {
	if len(goal.Expr.Terms) == 0 {
		return first, nil
	}
	if !g.Model.HasIntegers() {
		return g.overFace(ctx, first, goal)
	}
	s := &tieSearch{game: g, goal: goal, optimum: first.Objective, slack: g.slack(first.X)}
	tied, err := s.best(ctx, first.X)
	if err != nil || tied.Status != solver.Optimal {
		if tied = lexico.LaterStage(tied, goal, g.follower); tied.Status == solver.TimeLimit {
			tied.X = first.X
		}
		return tied, err
	}
	first.X, first.Objective = tied.X, g.follower.Expr.Value(tied.X)
	return first, nil
}

// overFace minimises a goal over an LP follower's optima. A corner's prices are rounded, so the
// answers that meet there differ by duals that are small but not zero. Those are set free too,
// as long as the follower pays no more for it than a tie.
func (g *game) overFace(ctx context.Context, first solver.Result, goal lexico.Goal) (solver.Result, error) {
	goals := []lexico.Goal{g.follower, goal}
	best, err := g.Refine(ctx, goals, first)
	if err != nil || g.rounding == nil || best.Status != solver.Optimal {
		return best, err
	}
	freed := 0
	for share := tolerance.CornerDual; share > tolerance.CostRounding; share *= narrowing {
		loose, count := g.withoutSmallDuals(first, share)
		if count == 0 {
			break
		} else if count == freed {
			continue
		}
		freed = count
		wide, err := g.OverFaces(ctx, goals, loose)
		if err != nil {
			return wide, err
		}
		if wide.Status == solver.Optimal {
			if goal.Expr.Value(wide.X) < goal.Expr.Value(best.X)-goal.Slack(best.X) {
				best.X, best.Objective = wide.X, g.follower.Expr.Value(wide.X)
			}
			break
		}
	}
	return best, nil
}

// withoutSmallDuals zeroes the duals that are below a share of the largest, and counts them.
func (g *game) withoutSmallDuals(result solver.Result, share float64) (_ solver.Result, count int) {
	duals := slices.Concat(result.ColDual, result.RowDual)
	columns, sizes, largest := len(result.ColDual), make([]float64, len(duals)), 0.0
	for k, dual := range duals {
		sizes[k] = math.Abs(dual)
		if k >= columns && dual != 0 {
			sizes[k] *= g.Model.LargestInRow(k - columns)
		}
		largest = max(largest, sizes[k])
	}
	for k, size := range sizes {
		if size > 0 && size <= share*largest {
			duals[k] = 0
			count++
		}
	}
	result.ColDual, result.RowDual = duals[:columns], duals[columns:]
	return result, count
}

// tieSearch minimises a goal over a MILP follower's optima. A solver's tolerance is wider than a tie,
// so it may propose an answer that the follower would not give; the search then branches around it.
type tieSearch struct {
	*game
	goal           lexico.Goal
	optimum, slack float64 // of the follower
	splits         int
}

func (s *tieSearch) ties(x []float64) bool {
	return s.follower.Expr.Value(x) <= s.optimum+s.slack+float64(lexico.Rounding*lexico.Magnitude(s.follower.Expr, x))
}

// best searches within the model's bounds, which hold one known optimum.
func (s *tieSearch) best(ctx context.Context, known []float64) (solver.Result, error) {
	proposed, err := s.propose(ctx, known)
	if err != nil || proposed.Status != solver.Optimal || s.ties(proposed.X) {
		return proposed, err
	}
	for j, integer := range s.Model.Integer {
		if integer && proposed.X[j] != known[j] {
			return s.split(ctx, known, j, math.Floor((proposed.X[j]+known[j])/2))
		}
	}
	return proposed, nil
}

// split searches apart the answers with integer j up to a value, and those beyond it.
func (s *tieSearch) split(ctx context.Context, known []float64, j int, upTo float64) (solver.Result, error) {
	s.splits++
	if s.splits > maxSplits {
		return solver.Result{Status: solver.Failed, Message: "too many of the follower's answers all but tie"}, nil
	}
	defer lexico.SaveBounds(s.Model)()
	best := solver.Result{X: known}
	for _, half := range [][2]float64{{s.Model.Lower[j], upTo}, {upTo + 1, s.Model.Upper[j]}} {
		s.Model.Lower[j], s.Model.Upper[j] = half[0], half[1]
		found, err := s.Solve(ctx, s.follower.Expr, solver.Hints{Start: known})
		if err == nil && (found.Status == solver.Infeasible || (found.Status == solver.Optimal && !s.ties(found.X))) {
			continue
		}
		if err == nil && found.Status == solver.Optimal {
			found, err = s.best(ctx, found.X)
		}
		if err != nil || found.Status != solver.Optimal {
			return found, err
		}
		if s.goal.Expr.Value(found.X) < s.goal.Expr.Value(best.X) {
			best = found
		}
	}
	return best, nil
}

// propose minimises the goal with the follower's objective held by its row.
func (s *tieSearch) propose(ctx context.Context, known []float64) (tied solver.Result, err error) {
	defer lexico.SaveBounds(s.Model)()
	for _, ties := range []float64{1, wideTie} {
		s.follower.Limit(s.Model, s.optimum+float64(ties*s.slack))
		tied, err = s.Solve(ctx, s.steered(known), solver.Hints{Start: known})
		if err != nil || (tied.Status != solver.Failed && tied.Status != solver.Infeasible) {
			break
		}
	}
	if err != nil || tied.Status != solver.Optimal || s.integers == len(tied.X) {
		return tied, err
	}
	// The tie's slack lets continuous variables drift from their vertex, so they are solved again.
	s.follower.Limit(s.Model, math.Inf(1))
	lexico.FixIntegers(s.Model, tied.X)
	clean, err := s.withIntegersFixed(ctx)
	if err != nil || clean.Status == solver.Optimal {
		return clean, err
	}
	return tied, nil
}

// withIntegersFixed breaks the ties of the continuous variables. At computed prices that takes an LP's duals.
func (s *tieSearch) withIntegersFixed(ctx context.Context) (solver.Result, error) {
	if s.rounding == nil {
		return s.Minimize(ctx, []lexico.Goal{s.follower, s.goal}, solver.Hints{})
	}
	mixed := s.Model
	defer func() { s.Model = mixed }()
	s.Model = mixed.Clone()
	clear(s.Model.Integer)
	first, err := s.SolveGoal(ctx, s.follower, solver.Hints{})
	if err != nil {
		return first, err
	}
	return s.overFace(ctx, first, s.goal)
}

// steered is the goal plus a multiple of the follower's objective. The multiple goes by the terms
// alone: constants, or a follower's objective that cancels to zero, would let it drown the goal.
func (s *tieSearch) steered(x []float64) (objective models.Expr) {
	value := math.Abs(models.Expr{Terms: s.goal.Expr.Terms}.Value(x))
	room := lexico.Tie * lexico.Magnitude(s.follower.Expr, x)
	if !s.Fast || room == 0 || value == 0 {
		return s.goal.Expr
	}
	objective.AddExpr(s.goal.Expr, 1)
	objective.AddExpr(s.follower.Expr, tolerance.Steering*value/room)
	return objective
}
