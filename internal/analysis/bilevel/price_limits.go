package bilevel

import (
	"context"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/envelope"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
)

// A pessimist gets the worst of the follower's optima. Inside a region these stay the same, and on its
// boundary there are more, so the leader's best is a supremum over the inside of some region. There
// its objective is the worst of some affine functions, which a second envelope finds (Kelley, 1960).

const (
	limitMessage = "a limit that is not attained: at these very prices the follower has other answers; approach it from "
	// maxRegionSolves bounds the search in one region, which mostly needs two.
	maxRegionSolves = 1000
)

func isLimit(p record.Point) bool { return strings.HasPrefix(p.Message, limitMessage) }

// priceRegion is where one answer is optimal, and a place inside it.
type priceRegion struct {
	Limits []envelope.Affine
	Centre []float64
}

// searchRegion answers with the pessimist's best in a region, unless the rules reject all of it.
func (t *priceTask) searchRegion(ctx context.Context, i int, region priceRegion) error {
	inside, err := t.gameAt(ctx, region.Centre)
	if err != nil {
		return err
	}
	first, err := inside.follow(ctx, nil)
	if err != nil {
		return err
	}
	p, x, err := inside.lead(ctx, first)
	if err != nil || p.Status != record.Optimal {
		t.answer(i, region.Centre, p)
		return err
	}
	// The tie-break is what the leader gains, which the follower minimises.
	gain := envelope.New(t.prices.low, t.prices.high, priceTie)
	for _, limit := range region.Limits {
		gain.Restrict(limit)
	}
	gain.Add(t.value(t.goals[tieBreakGoal], x, 1, true))
	worst := map[*envelope.Vertex][]float64{}
	for range maxRegionSolves {
		highest := gain.Highest()
		open := slices.IndexFunc(highest, func(v *envelope.Vertex) bool { return !v.Confirmed })
		if len(highest) == 0 {
			return nil // thinner than rounding
		} else if open < 0 {
			return t.answerHighest(ctx, i, region, highest, worst[highest[0]])
		}
		v := highest[open]
		result, err := t.worstAt(ctx, inside, first, x, v.At)
		if err != nil || result.Status != solver.Optimal {
			t.answer(i, v.At, record.Unsolved(analysis.StatusOf(result.Status), result.Message))
			return err
		}
		gain.Add(t.value(t.goals[tieBreakGoal], result.X, 1, true))
		v.Confirmed, worst[v] = true, result.X
	}
	t.answer(i, region.Centre, record.Unsolved(record.Failed, "the search for the pessimist's best in this region did not end"))
	return nil
}

// worstAt is the worst for the leader, at some prices, of the answers that are optimal inside a region.
func (t *priceTask) worstAt(ctx context.Context, inside *game, first solver.Result, known, at []float64) (solver.Result, error) {
	if tieBreak := t.goals[tieBreakGoal]; !slices.ContainsFunc(tieBreak.slopes, anyNonzero) {
		return solver.Result{X: known}, nil
	}
	there, err := t.gameAt(ctx, at)
	if err != nil {
		return solver.Result{}, err
	}
	there.follower = inside.follower
	there.addRows()
	return there.amongOptima(ctx, first, there.tieBreak)
}

// answerHighest plays in the middle of the best places, where the follower has the fewest other answers,
// and then at a corner of them. If neither attains the supremum, it is given as a limit.
func (t *priceTask) answerHighest(ctx context.Context, i int, region priceRegion, highest []*envelope.Vertex, worst []float64) error {
	places := [][]float64{t.prices.tidy(envelope.Centre(highest)), t.prices.tidy(highest[0].At)}
	for _, at := range places[:min(2, len(highest))] {
		g, err := t.gameAt(ctx, at)
		if err != nil {
			return err
		}
		p, x, err := g.play(ctx, worst)
		if err != nil {
			return err
		}
		supremum := envelope.Guess{At: at, Value: highest[0].Value, Size: highest[0].Size}
		attained := p.Status == record.Optimal && !(envelope.Tie{Relative: lexico.Tie}).Undercuts(t.value(t.goals[tieBreakGoal], x, 1, true), supremum)
		if attained || p.Status == record.Failed || p.Status == record.TimeLimit {
			t.answer(i, at, p)
			return nil
		}
	}
	g, err := t.gameAt(ctx, places[1])
	if err != nil {
		return err
	}
	p, err := g.Point(ctx, solver.Result{X: worst})
	p = g.asLeader(p, worst)
	p.Message = limitMessage + t.describe(region.Centre)
	t.answer(i, places[1], p)
	return err
}
