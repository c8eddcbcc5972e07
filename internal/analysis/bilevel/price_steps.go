package bilevel

import (
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/envelope"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/proto"
)

var priceTie = envelope.Tie{Relative: tolerance.SamePiece}

// priceStep is a step in one combination of the listed choices. With neither corners nor regions it asks for the limits.
type priceStep struct {
	Combination int64
	Corners     []envelope.Guess
	Regions     []priceRegion
}

// priceLimit is a function of the prices that must be at least zero.
type priceLimit struct {
	Name  string
	Limit envelope.Affine
}

// priceAnswer is what a step found, besides its points.
type priceAnswer struct {
	// Solved is false in the empty answer to a step that was lost.
	Solved bool
	// Pieces are the follower's costs of the answers that undercut a corner.
	Pieces []envelope.Affine
	// Limits are the leader's rules on prices, or say where the follower's problem is bounded.
	Limits []priceLimit
	// Of says for each point which of the step's corners or regions it answers, and At at which prices.
	Of []int
	At [][]float64
}

// priceTask is the solving of one step.
type priceTask struct {
	*market
	priceAnswer
	points []record.Point
	// replies are the follower's answers so far, and costs what each costs it.
	replies [][]float64
	costs   []envelope.Affine
}

func (a *bilevelAnalysis) solvePrices(ctx context.Context, scenario *analysis.Scenario, work *proto.Work) (*analysis.Answers, error) {
	if spot := work.GetAudit(); spot != nil {
		return a.auditPrices(ctx, scenario, spot)
	}
	step, err := analysis.Unpack[priceStep](work.Payload)
	if err != nil {
		return nil, err
	}
	m, err := a.newMarket(ctx, scenario, step.Combination)
	if err != nil {
		return nil, err
	}
	t := &priceTask{market: m, priceAnswer: priceAnswer{Solved: true}}
	if step.Corners == nil && step.Regions == nil {
		t.Limits = m.priceLimits()
		_, err = m.gameAt(ctx, a.prices.inside())
	}
	for i := 0; i < len(step.Corners) && err == nil; i++ {
		err = t.tryCorner(ctx, i, step.Corners[i])
	}
	for i := 0; i < len(step.Regions) && err == nil; i++ {
		err = t.searchRegion(ctx, i, step.Regions[i])
	}
	return &analysis.Answers{Points: t.points, Payload: analysis.Pack(t.priceAnswer)}, err
}

func (t *priceTask) answer(of int, at []float64, p record.Point) {
	t.Of, t.At, t.points = append(t.Of, of), append(t.At, at), append(t.points, p)
}

// tryCorner either finds an answer that the follower prefers to those known at a corner, or plays the game there.
func (t *priceTask) tryCorner(ctx context.Context, i int, corner envelope.Guess) error {
	undercuts := func(piece envelope.Affine) bool { return priceTie.Undercuts(piece, corner) }
	excludes := func(l priceLimit) bool { return priceTie.Undercuts(l.Limit, envelope.Guess{At: corner.At}) }
	if slices.ContainsFunc(t.Pieces, undercuts) || slices.ContainsFunc(t.Limits, excludes) {
		return nil
	}
	at := t.prices.tidy(corner.At)
	g, err := t.gameAt(ctx, at)
	if err != nil {
		return err
	}
	first, err := g.follow(ctx, t.cheapestReply(at))
	if err != nil {
		return err
	}
	switch first.Status {
	case solver.Optimal:
		// The constant is the same in every piece, and a large one would make them all tie.
		piece := t.value(t.goals[followerGoal], first.X, 1, false)
		t.replies, t.costs = append(t.replies, first.X), append(t.costs, piece)
		if undercuts(piece) {
			t.Pieces = append(t.Pieces, piece)
			return nil
		}
	case solver.Unbounded:
		limit, err := t.boundedWhere(ctx, g)
		if err != nil {
			return err
		}
		if excludes(limit) {
			t.Limits = append(t.Limits, limit)
			return nil
		}
	}
	p, _, err := g.lead(ctx, first)
	t.answer(i, at, p)
	return err
}

// cheapestReply is the best of the task's answers at some prices, for a MILP to start from.
func (t *priceTask) cheapestReply(at []float64) (start []float64) {
	least := math.Inf(1)
	for i, piece := range t.costs {
		if cost, _ := piece.At(at); cost < least && t.scenario.Fast {
			start, least = t.replies[i], cost
		}
	}
	return start
}

// boundedWhere finds a direction in which the follower gains without end. It has an answer only at prices where that direction gains nothing.
func (t *priceTask) boundedWhere(ctx context.Context, g *game) (priceLimit, error) {
	cone := t.base.Model.Clone()
	clear(cone.Integer)
	for _, bounds := range [][]float64{cone.Lower, cone.Upper, cone.RowLower, cone.RowUpper} {
		for i, bound := range bounds {
			if !math.IsInf(bound, 0) {
				bounds[i] = 0
			}
		}
	}
	for j := range cone.Lower {
		cone.Lower[j], cone.Upper[j] = max(cone.Lower[j], -1), min(cone.Upper[j], 1)
	}
	ray, err := lexico.Search{Solver: g.Solver, Model: cone}.Solve(ctx, g.follower.Expr, solver.Hints{})
	return priceLimit{Limit: t.value(t.goals[followerGoal], ray.X, 1, false)}, err
}

// locatePrices turns a row's coordinates into its combination, its prices, and 1 if it is only a limit.
func (a *bilevelAnalysis) locatePrices(coordinates []float64, p record.Point) []float64 {
	values := []float64{0}
	for i, levels := range a.choices {
		level := int64(0)
		switch {
		case slices.Contains(a.prices.positions, i):
			values = append(values, coordinates[i])
		case levels.IsText():
			level = int64(coordinates[i])
		default:
			for level < levels.Len()-1 && levels.At(level).Number != coordinates[i] {
				level++
			}
		}
		values[0] = float64(values[0]*float64(levels.Len())) + float64(level)
	}
	if isLimit(p) {
		return append(values, 1)
	}
	return append(values, 0)
}

// spotPrices is the inverse of locatePrices. A spot with no values has the first combination and the lowest prices.
func (a *bilevelAnalysis) spotPrices(spot *proto.Spot) (combination int64, at []float64, onlyLimit bool) {
	if n := len(a.prices.low); len(spot.Values) == n+2 {
		return int64(spot.Values[0]), spot.Values[1 : n+1], spot.Values[n+1] == 1
	}
	return 0, a.prices.low, false
}

func (a *bilevelAnalysis) auditPrices(ctx context.Context, scenario *analysis.Scenario, spot *proto.Spot) (*analysis.Answers, error) {
	combination, at, onlyLimit := a.spotPrices(spot)
	m, err := a.newMarket(ctx, scenario, combination)
	if err != nil {
		return nil, err
	}
	for _, l := range m.priceLimits() {
		if (envelope.Tie{Relative: lexico.Tie}).Undercuts(l.Limit, envelope.Guess{At: at}) {
			return analysis.Alike(nil, record.Unsolved(record.Rejected, "")), nil
		}
	}
	g, err := m.gameAt(ctx, at)
	if err != nil {
		return nil, err
	}
	if onlyLimit {
		g.rules, g.tieBreak = nil, lexico.Goal{} // only the follower's optimum is the same at the limit itself
	}
	p, _, err := g.play(ctx, nil)
	return &analysis.Answers{Points: []record.Point{p}}, err
}
