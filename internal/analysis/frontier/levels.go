package frontier

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// remembered bounds how many solved levels each new one is compared with.
	remembered = 512
)

// level is one point of a grid.
type level struct {
	limits []float64
	point  record.Point
	x      []float64
	values []float64
	slope  float64 // of the first objective in the second's limit; NaN if unknown
}

// levelSearch answers the levels of one task.
type levelSearch struct {
	*frontierSearch
	proven []float64
	basis  []byte
	// fromTight says that the basis is that of the curve's tight end.
	fromTight bool
	solved    []*level
}

func (g *grid) solve(ctx context.Context, s *frontierSearch, step *proto.PointRange, basis []byte) (*analysis.Answers, error) {
	levels := make([]*level, step.Count)
	for i := range levels {
		levels[i] = &level{limits: g.limitsAt(step.First+int64(i), step.Best, step.Worst)}
	}
	// A looser level's answer may hold for a tighter one, never the reverse.
	loosestFirst := slices.Clone(levels)
	slices.SortStableFunc(loosestFirst, func(a, b *level) int { return slices.Compare(b.limits, a.limits) })
	search := &levelSearch{frontierSearch: s, proven: step.Proven, basis: basis}
	search.fromTight = step.Best != nil && nearestEnd(levels[len(levels)/2].limits, step.Best, step.Worst) > 0
	answer := search.answerEach
	if len(s.goals) == 2 && s.Infers() && !s.Model.HasIntegers() {
		answer = search.answerCurve
	}
	if err := answer(ctx, loosestFirst); err != nil {
		return nil, err
	}
	a := &analysis.Answers{}
	for _, l := range levels {
		a.Points = append(a.Points, l.point)
	}
	return a, nil
}

func (s *levelSearch) answerEach(ctx context.Context, levels []*level) error {
	for _, l := range levels {
		if s.Fast && s.recall(l) {
			continue
		}
		if err := s.solveLevel(ctx, l); err != nil {
			return err
		}
	}
	return nil
}

// recall answers a level from the payoff table, or from a looser level that was infeasible or whose solution meets it.
func (s *levelSearch) recall(l *level) bool {
	for k := 1; k < len(l.limits); k++ {
		if l.limits[k] < s.proven[k]-tolerance.Agreement*max(1, math.Abs(s.proven[k])) {
			l.point = record.Unsolved(record.Infeasible, fmt.Sprintf("%s is beyond the best possible, %.10g", s.Limits[k].Name, s.Limits[k].Sign*s.proven[k]+0))
			return true
		}
	}
	for _, known := range slices.Backward(s.solved[max(0, len(s.solved)-remembered):]) {
		if pareto.AtMost(l.limits, known.limits) && (known.point.Status == record.Infeasible || (s.Infers() && known.meets(l.limits))) {
			l.point, l.x, l.values, l.slope = known.point, known.x, known.values, known.slope
			return true
		}
	}
	return false
}

func (l *level) meets(limits []float64) bool {
	if l.point.Status != record.Optimal {
		return false
	}
	for k, value := range l.values {
		if value-tolerance.LevelNoise*math.Abs(value) > limits[k] {
			return false
		}
	}
	return true
}

func (s *levelSearch) solveLevel(ctx context.Context, l *level) error {
	atBest := 0
	for k := 1; k < len(l.limits); k++ {
		s.limit(k, l.limits[k])
		if atBest == 0 && s.axes[k].Step == 0 && math.Abs(l.limits[k]-s.proven[k]) <= tolerance.LevelNoise*math.Abs(l.limits[k]) {
			atBest = k
		}
	}
	hints := solver.Hints{Basis: s.basis, Start: s.startFor(l)}
	s.basis, l.slope = nil, math.NaN()
	var result solver.Result
	var err error
	if atBest > 0 {
		result, err = s.solveAtBest(ctx, atBest, l.limits[atBest], hints)
	} else {
		result, err = s.Minimize(ctx, s.goals, hints)
		if result.RowDual != nil {
			l.slope = result.RowDual[s.goals[1].Row]
		}
	}
	if err != nil {
		return err
	}
	l.x = result.X
	if l.x != nil {
		l.values = s.valuesAt(l.x)
	}
	l.point, err = s.Point(ctx, result)
	s.solved = append(s.solved, l)
	return err
}

// solveAtBest handles a limit that equals its objective's optimum. Optimising that objective first
// gives the same point, where the limit itself would be met or missed by rounding.
func (s *levelSearch) solveAtBest(ctx context.Context, k int, limit float64, hints solver.Hints) (solver.Result, error) {
	s.limit(k, math.Inf(1))
	defer s.limit(k, limit)
	result, err := s.SolveGoal(ctx, s.goals[k], hints)
	if err != nil {
		return result, err
	}
	if result.X != nil && result.Objective > limit+s.goals[k].Noise(result.X) {
		result.X = nil
		if result.Status == solver.Optimal {
			return solver.Result{Status: solver.Infeasible, Message: s.Limits[k].Name + " cannot be met under the other limits"}, nil
		}
	}
	result, err = s.Refine(ctx, s.leading(k), result)
	result.RowDual, result.ColDual = nil, nil
	return result, err
}

// startFor returns the best solution so far that meets a level, for a MILP to start from.
func (s *levelSearch) startFor(l *level) (start []float64) {
	if !s.Fast || !s.Model.HasIntegers() {
		return nil
	}
	least := math.Inf(1)
	for _, known := range s.solved[max(0, len(s.solved)-remembered):] {
		if known.meets(l.limits) && known.values[0] < least {
			start, least = known.x, known.values[0]
		}
	}
	return start
}

// answerCurve answers the levels of a two-objective LP, loosest first. Its frontier is convex and
// piecewise linear, so between two levels on one edge the solutions are interpolations.
func (s *levelSearch) answerCurve(ctx context.Context, levels []*level) error {
	// The tightest levels may be infeasible, and the curve ends before them.
	last := len(levels) - 1
	for last > 0 && s.recall(levels[last]) {
		last--
	}
	if len(s.Model.RowLower) >= solver.LargeRows {
		return s.walk(ctx, levels[:last+1])
	}
	if err := s.answerEach(ctx, []*level{levels[0], levels[last]}); err != nil {
		return err
	}
	return s.answerBetween(ctx, levels[:last+1])
}

// walk answers a large LP's levels from one end to the other, since halving would pivot through the
// whole curve again at each depth. Its stride grows while it stays on one edge.
func (s *levelSearch) walk(ctx context.Context, levels []*level) error {
	last := len(levels) - 1
	at := func(steps int) int {
		if s.fromTight {
			return last - steps
		}
		return steps
	}
	if err := s.answerEach(ctx, levels[at(0):at(0)+1]); err != nil {
		return err
	}
	for done, stride := 0, 1; done < last; {
		next := min(done+stride, last)
		if err := s.answerEach(ctx, levels[at(next):at(next)+1]); err != nil {
			return err
		}
		passed := levels[min(at(done), at(next)) : max(at(done), at(next))+1]
		if err := s.answerBetween(ctx, passed); err != nil {
			return err
		}
		loose, tight := passed[0], passed[len(passed)-1]
		done, stride = next, max(1, stride/2)
		if loose.point.Status == record.Optimal && tight.point.Status == record.Optimal && s.onOneEdge(loose, tight) {
			stride = 2 * (len(passed) - 1)
		}
	}
	return nil
}

// answerBetween answers the levels between the first and the last, which have their answers.
func (s *levelSearch) answerBetween(ctx context.Context, levels []*level) error {
	for len(levels) > 2 && levels[0].meets(levels[1].limits) {
		looser, next := levels[0], levels[1]
		next.point, next.x, next.values, next.slope = looser.point, looser.x, looser.values, looser.slope
		levels = levels[1:]
	}
	if len(levels) <= 2 {
		return nil
	}
	loose, tight, inner := levels[0], levels[len(levels)-1], levels[1:len(levels)-1]
	split := len(inner) / 2
	if loose.point.Status == record.Optimal && tight.point.Status == record.Optimal {
		if s.onOneEdge(loose, tight) {
			s.interpolate(loose, tight, inner)
			return nil
		}
		// Where the two tangents cross is the corner, if there is only one.
		rise, run := tight.values[0]-loose.values[0], tight.values[1]-loose.values[1]
		if crossing := loose.values[1] + (rise-float64(tight.slope*run))/(loose.slope-tight.slope); crossing < loose.values[1] && crossing > tight.values[1] {
			split = min(len(inner)-1, sort.Search(len(inner), func(i int) bool { return inner[i].limits[1] <= crossing }))
		}
	}
	if err := s.answerEach(ctx, inner[split:split+1]); err != nil {
		return err
	}
	if err := s.answerBetween(ctx, levels[:split+2]); err != nil {
		return err
	}
	return s.answerBetween(ctx, levels[split+1:])
}

// onOneEdge reports whether one level's tangent, which the frontier never crosses, passes through the other.
func (s *levelSearch) onOneEdge(loose, tight *level) bool {
	rise, run := tight.values[0]-loose.values[0], tight.values[1]-loose.values[1]
	within := tolerance.Straightness*math.Abs(rise) + float64(tolerance.LevelNoise*lexico.Magnitude(s.Objective, loose.x))
	touches := func(slope float64) bool { return slope < 0 && math.Abs(float64(slope*run)-rise) <= within }
	return run < 0 && (touches(loose.slope) || touches(tight.slope))
}

func (s *levelSearch) interpolate(loose, tight *level, inner []*level) {
	x := make([]float64, len(loose.x))
	for _, l := range inner {
		share := min(1, (l.limits[1]-loose.values[1])/(tight.values[1]-loose.values[1]))
		for j, from := range loose.x {
			x[j] = from + float64(share*(tight.x[j]-from))
		}
		l.point = s.Inferred(x)
	}
}
