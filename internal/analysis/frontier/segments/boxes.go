package segments

import (
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
)

const (
	// solvesInTask are the MILPs after which a task hands back the boxes that it has not settled.
	solvesInTask = 6
	// leastTogether is the fewest edges that are worth one solve for them all.
	leastTogether = 3
)

// box holds what would beat a piece: better than its ends in both objectives, by a margin that
// keeps the neighbouring pieces out.
type box struct {
	From, To, Margin vector
	// Slice is the piece's, among those of the task.
	Slice int
}

func (b box) flat() bool { return b.From[1] == b.To[1] }

// weights make the sum that is level along the piece.
func (b box) weights() vector {
	if b.flat() {
		return vector{0, 1}
	}
	return chordWeights(b.From, b.To)
}

// boxSearch looks for a solution in a task's boxes, and stops at the first.
type boxSearch struct {
	Model
	task
	settled []bool
	solves  int
	// better is a solution in the box numbered beaten.
	better     []float64
	beaten     int
	unfinished []solver.Result
}

func (s *boxSearch) done() bool { return s.better != nil || s.solves >= solvesInTask }

func (s *boxSearch) search(ctx context.Context) error {
	sameEdges := func(b box) bool { return !b.flat() && b.Slice == 0 }
	if s.canExcludeSlices() && !slices.ContainsFunc(s.Boxes, func(b box) bool { return !sameEdges(b) }) {
		return s.searchTogether(ctx, 0, len(s.Boxes))
	}
	return s.searchEach(ctx, 0, len(s.Boxes))
}

// searchEach minimises, in each box, the weighted sum that is level along its piece.
func (s *boxSearch) searchEach(ctx context.Context, first, end int) error {
	for k := first; k < end && !s.done(); k++ {
		result, err := s.minimizeIn(ctx, s.Model, s.Boxes[k], &s.Slices[s.Boxes[k].Slice])
		if err != nil || s.beats(result.X, k) {
			return err
		}
		s.settled[k] = true
		if result.Status != solver.Optimal && result.Status != solver.Infeasible {
			s.unfinished = append(s.unfinished, result)
		}
	}
	return nil
}

// searchTogether takes neighbouring edges of one slice, and minimises the sum that is level along their
// chord over all other slices. Nothing lies below an edge whose sums are no larger than that optimum.
func (s *boxSearch) searchTogether(ctx context.Context, first, end int) error {
	if end-first < leastTogether || s.done() {
		return s.searchEach(ctx, first, end)
	}
	all := box{From: s.Boxes[first].From, To: s.Boxes[end-1].To, Margin: s.Boxes[first].Margin}
	result, err := s.minimizeIn(ctx, s.without(s.Slices[0]), all, nil)
	if err != nil {
		return err
	}
	from, to := end, end // the edges that this settles
	var optimum vector
	if result.X != nil {
		optimum = s.vectorAt(result.X)
	}
	for k := first; k < end; k++ {
		if optimum[0] < s.Boxes[k].To[0] && optimum[1] < s.Boxes[k].From[1] && s.beats(result.X, k) {
			return nil
		}
		above := func(at vector) bool { return depth(all.weights(), at, optimum) > 0 }
		if result.Status == solver.Infeasible || result.Status == solver.Optimal && !above(s.Boxes[k].From) && !above(s.Boxes[k].To) {
			s.settled[k], from, to = true, min(from, k), k+1
		}
	}
	if from == end {
		// Another slice is as good as this one, and would be so again for each part.
		return s.searchEach(ctx, first, end)
	}
	if err := s.searchTogether(ctx, first, from); err != nil {
		return err
	}
	return s.searchTogether(ctx, to, end)
}

// beats keeps a solution that lies below the line of a box's piece: by twice the noise, so that the envelope does not take it for a tie.
func (s *boxSearch) beats(x []float64, k int) bool {
	if x == nil {
		return false
	}
	b, at := s.Boxes[k], s.vectorAt(x)
	if depth(b.weights(), b.From, at) <= 2*dot(b.weights(), s.Noise) {
		return false
	}
	s.better, s.beaten = x, k
	return true
}

// minimizeIn starts from the best solution of a slice, if given. That is most often the optimum, and lets the solver prune at once.
func (s *boxSearch) minimizeIn(ctx context.Context, m Model, b box, start *assignment) (solver.Result, error) {
	s.solves++
	defer lexico.SaveBounds(m.Model)()
	m.Goals[0].Limit(m.Model, b.To[0]-b.Margin[0])
	if !b.flat() {
		m.Goals[1].Limit(m.Model, b.From[1]-b.Margin[1])
	}
	var hints solver.Hints
	if m.Fast && start != nil {
		restore := m.fix(*start)
		own, err := m.Search.Solve(ctx, m.weighted(b.weights()), solver.Hints{})
		restore()
		if err != nil {
			return own, err
		}
		hints.Start = own.X
	}
	return m.Search.Solve(ctx, m.weighted(b.weights()), hints)
}

// canExcludeSlices reports whether one row can cut a slice off, which takes integers that are binary or fixed.
func (m Model) canExcludeSlices() bool {
	for j, integer := range m.Model.Integer {
		if integer && m.Model.Lower[j] != m.Model.Upper[j] && (m.Model.Lower[j] != 0 || m.Model.Upper[j] != 1) {
			return false
		}
	}
	return m.Fast
}

// without is a copy of the model in which some binary must differ from a slice's.
func (m Model) without(a assignment) Model {
	x, least := a.dense(len(m.Model.Integer)), 1.0
	var changes []models.Term
	for j, integer := range m.Model.Integer {
		if integer && m.Model.Lower[j] != m.Model.Upper[j] {
			changes, least = append(changes, models.Term{Var: j, Coef: 1 - 2*x[j]}), least-x[j]
		}
	}
	m.Model = m.Model.Clone()
	m.Model.AddRow(least, changes, math.Inf(1))
	return m
}
