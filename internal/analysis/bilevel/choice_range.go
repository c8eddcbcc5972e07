package bilevel

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// Where choices change only costs, the follower's optimal cost is concave in them. If one answer is
// optimal at two choices, then at any mixture of their costs the optima are exactly those common to
// both; and if it also wins both tie-breaks, it wins there. So a task solves its choices from coarse
// to fine, and takes the answer of two agreeing neighbours for what lies between them.

const (
	// maxFamilies bounds the different sets of constraints that a task remembers.
	maxFamilies = 8
)

// choiceRange is the choices of one task.
type choiceRange struct {
	bilevel *bilevelAnalysis
	analysis.Span
	answered []*choiceCosts // nil until answered optimally, with constraints of a known family
	families []*solver.Model
	replies  [][]reply // the distinct answers of each family
}

// choiceCosts is a choice's costs, and the follower's answer to them.
type choiceCosts struct {
	family int
	// costs are the follower's and the tie-break's, by variable.
	costs [2][]float64
	x     []float64
}

type reply struct {
	key int64
	x   []float64
}

func (a *bilevelAnalysis) Solve(ctx context.Context, scenario *analysis.Scenario, work *proto.Work) (*analysis.Answers, error) {
	if a.prices != nil {
		return a.solvePrices(ctx, scenario, work)
	}
	s := &choiceRange{bilevel: a, Span: analysis.PointsOf(work)}
	s.answered = make([]*choiceCosts, s.Count)
	answer := &analysis.Answers{Points: make([]record.Point, s.Count)}
	for _, i := range s.coarseToFine() {
		p, err := s.answer(ctx, scenario, i)
		if inputerr.Is(err) {
			p = analysis.Unbuilt(err)
		} else if err != nil {
			return nil, err
		}
		answer.Points[i] = p
	}
	return answer, nil
}

// axes visits each choice's stride between points, with a point's position along it and the last one, within the range.
func (s *choiceRange) axes(i int64, visit func(stride, position, last int64)) {
	stride := int64(1)
	for _, levels := range slices.Backward(s.bilevel.choices) {
		level := (s.First + i) / stride % levels.Len()
		position := min(level, i/stride)
		visit(stride, position, position+min(levels.Len()-1-level, (s.Count-1-i)/stride))
		stride *= levels.Len()
	}
}

// coarseToFine orders the points so that, along each axis, the ends come first and then ever finer halves.
func (s *choiceRange) coarseToFine() []int64 {
	order, fineness := make([]int64, s.Count), make([]int, s.Count)
	for i := range s.Count {
		order[i] = i
		s.axes(i, func(_, position, last int64) {
			if position > 0 && position < last {
				fineness[i] += bits.Len64(uint64(last)) - bits.TrailingZeros64(uint64(position))
			}
		})
	}
	slices.SortStableFunc(order, func(a, b int64) int { return fineness[a] - fineness[b] })
	return order
}

func (s *choiceRange) answer(ctx context.Context, scenario *analysis.Scenario, i int64) (record.Point, error) {
	v, err := s.bilevel.measuredAt(ctx, scenario, s.First+i)
	if err != nil {
		return record.Point{}, err
	}
	g, err := s.bilevel.newGame(scenario, v)
	if err != nil {
		return record.Point{}, err
	}
	var c *choiceCosts
	if g.Fast {
		c = s.newCosts(g)
	}
	if c == nil {
		p, _, err := g.play(ctx, nil)
		return p, err
	}
	if g.Infers() && len(g.rules) == 0 {
		if c.x = s.between(i, c); c.x != nil {
			s.answered[i] = c
			return g.asLeader(g.Inferred(c.x), c.x), nil
		}
	}
	p, x, err := g.play(ctx, s.cheapestReply(c))
	if err == nil && p.Status == record.Optimal {
		s.remember(c, reply{p.Solution.Key, x})
		if p.Gap == 0 {
			s.answered[i] = c
		}
	}
	return p, err
}

// newCosts returns nil when the game's constraints are of no remembered family.
func (s *choiceRange) newCosts(g *game) *choiceCosts {
	c := &choiceCosts{family: slices.IndexFunc(s.families, func(m *solver.Model) bool { return sameConstraints(m, g.Model) })}
	if c.family < 0 {
		if len(s.families) == maxFamilies {
			return nil
		}
		c.family, s.families, s.replies = len(s.families), append(s.families, g.Model.Clone()), append(s.replies, nil)
	}
	for k, e := range []models.Expr{g.follower.Expr, g.tieBreak.Expr} {
		g.Model.SetObjective(e, 1)
		c.costs[k] = slices.Clone(g.Model.Cost)
	}
	return c
}

func sameConstraints(a, b *solver.Model) bool {
	return slices.Equal(a.Lower, b.Lower) && slices.Equal(a.Upper, b.Upper) && slices.Equal(a.RowLower, b.RowLower) &&
		slices.Equal(a.RowUpper, b.RowUpper) && slices.Equal(a.Integer, b.Integer) &&
		slices.Equal(a.Start, b.Start) && slices.Equal(a.Index, b.Index) && slices.Equal(a.Value, b.Value)
}

func (s *choiceRange) remember(c *choiceCosts, r reply) {
	replies := &s.replies[c.family]
	c.x = r.x
	if !slices.ContainsFunc(*replies, func(other reply) bool { return other.key == r.key }) {
		*replies = append(*replies, r)
	}
}

// cheapestReply is the best of the latest answers at a choice's costs, for a MILP to start from.
func (s *choiceRange) cheapestReply(c *choiceCosts) (start []float64) {
	least, replies := math.Inf(1), s.replies[c.family]
	for _, r := range replies[max(0, len(replies)-mostMixedChoices):] {
		if cost := weightspace.Dot(c.costs[0], r.x); cost < least {
			start, least = r.x, cost
		}
	}
	return start
}

// between returns an answer shared by the nearest answered neighbours on both sides along some axis, or nil.
func (s *choiceRange) between(i int64, c *choiceCosts) (x []float64) {
	nearest := func(stride, steps int64) *choiceCosts {
		for at := i + stride; steps > 0; at, steps = at+stride, steps-1 {
			if s.answered[at] != nil {
				return s.answered[at]
			}
		}
		return nil
	}
	s.axes(i, func(stride, position, last int64) {
		if x != nil {
			return
		}
		before, after := nearest(-stride, position), nearest(stride, last-position)
		switch {
		case before == nil || after == nil || before.family != c.family || after.family != c.family || !c.isMixture(before, after):
		case after.accepts(before.x):
			x = before.x
		case before.accepts(after.x):
			x = after.x
		}
	})
	return x
}

// accepts reports whether x is as good as the choice's own answer, for the follower and in the tie-break.
func (c *choiceCosts) accepts(x []float64) bool {
	for _, costs := range c.costs {
		excess, size := 0.0, 0.0
		for j, cost := range costs {
			excess += float64(cost * (x[j] - c.x[j]))
			size += math.Abs(cost * x[j])
		}
		if math.Abs(excess) > tolerance.SameCost*size {
			return false
		}
	}
	return true
}

// isMixture reports whether the choice's costs lie strictly between two others', or equal both.
func (c *choiceCosts) isMixture(a, b *choiceCosts) bool {
	for k, costs := range c.costs {
		share, widest := 0.5, 0.0
		for j, cost := range costs {
			if width := b.costs[k][j] - a.costs[k][j]; math.Abs(width) > widest {
				share, widest = (cost-a.costs[k][j])/width, math.Abs(width)
			}
		}
		// At an end, the optima would be that end's, not only those common to both.
		if share < tolerance.InsideMixture || share > 1-tolerance.InsideMixture {
			return false
		}
		for j, cost := range costs {
			from, to := a.costs[k][j], b.costs[k][j]
			if math.Abs(from+float64(share*(to-from))-cost) > tolerance.SameCost*(math.Abs(from)+math.Abs(to)) {
				return false
			}
		}
	}
	return true
}
