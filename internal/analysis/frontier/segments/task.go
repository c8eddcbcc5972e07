package segments

import (
	"context"
	"math"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// task asks for a solution in one of the Boxes; or else for the Ends on its one slice; or else for that slice's corners.
type task struct {
	Noise  vector
	Slices []assignment
	Boxes  []box
	Ends   []vector
}

// finding is a task's answer. Its points are the solves that ended without an optimum.
type finding struct {
	// Settled says of each box that it holds nothing better, or could not be solved.
	Settled []bool
	// Corners, if any, are those of a Slice with a solution in the box numbered Beaten.
	Corners []vector
	Slice   assignment
	Beaten  int
	// Together says that the edges of a slice can be checked many at a time.
	Together bool
}

// Model is a scenario's problem on a solver.
type Model struct {
	lexico.Search
	Goals []lexico.Goal
	// Point turns a result into a row.
	Point func(context.Context, solver.Result) (record.Point, error)
}

// Solve answers one of Plan's steps.
func (m Model) Solve(ctx context.Context, work *proto.Work) (*analysis.Answers, error) {
	t, err := analysis.Unpack[task](work.Payload)
	if err != nil {
		return nil, err
	}
	if t.Ends != nil {
		return m.solveEnds(ctx, t)
	}
	s := &boxSearch{Model: m, task: t, settled: make([]bool, len(t.Boxes))}
	slice := &t.Slices[0]
	if t.Boxes != nil {
		if err := s.search(ctx); err != nil {
			return nil, err
		}
		slice = m.assignmentOf(s.better)
	}
	found := finding{Settled: s.settled, Beaten: s.beaten, Together: m.canExcludeSlices()}
	if slice != nil {
		corners, failure, err := m.trace(ctx, *slice, t.Noise, nil)
		switch {
		case err != nil:
			return nil, err
		case failure == nil:
			found.Slice = *m.assignmentOf(corners[0].x)
		default:
			s.unfinished = append(s.unfinished, *failure)
			if t.Boxes != nil {
				found.Settled[s.beaten] = true
			}
		}
		for _, c := range corners {
			found.Corners = append(found.Corners, c.at)
		}
	}
	a := &analysis.Answers{Payload: analysis.Pack(found)}
	for _, result := range s.unfinished {
		a.Points = append(a.Points, record.Unsolved(analysis.StatusOf(result.Status), result.Message))
	}
	return a, nil
}

func (m Model) weighted(weights vector) (sum models.Expr) {
	for k, g := range m.Goals {
		sum.AddExpr(models.Expr{Terms: g.Expr.Terms}, weights[k])
	}
	return sum
}

func (m Model) vectorAt(x []float64) vector {
	return vector{m.Goals[0].Expr.Value(x), m.Goals[1].Expr.Value(x)}
}

// chordWeights add up to 1, and make two points tie.
func chordWeights(from, to vector) vector {
	fall, rise := from[1]-to[1], to[0]-from[0]
	return vector{fall / (fall + rise), rise / (fall + rise)}
}

// depth is how far a point's weighted sum lies below that of another.
func depth(weights, above, point vector) float64 {
	return dot(weights, vector{above[0] - point[0], above[1] - point[1]})
}

func dot(a, b vector) float64 { return float64(a[0]*b[0]) + float64(a[1]*b[1]) }

// solveEnds gives each end the solution that mixes the corners on either side of it.
func (m Model) solveEnds(ctx context.Context, t task) (*analysis.Answers, error) {
	corners, failure, err := m.trace(ctx, t.Slices[0], t.Noise, t.Ends)
	if err != nil {
		return nil, err
	}
	if failure != nil {
		return &analysis.Answers{Points: []record.Point{record.Unsolved(analysis.StatusOf(failure.Status), failure.Message)}}, nil
	}
	a := &analysis.Answers{}
	for _, at := range t.Ends {
		p, err := m.Point(ctx, solver.Result{Status: solver.Optimal, X: nearest(corners, at, t.Noise)})
		if err != nil {
			return nil, err
		}
		a.Points = append(a.Points, p)
	}
	return a, nil
}

// nearest is the solution closest to a point along a slice's edges, in units of the noise. A corner
// within noise of it is taken as it is.
func nearest(corners []corner, at, noise vector) []float64 {
	offset := func(from, to vector) vector {
		return vector{(to[0] - from[0]) / noise[0], (to[1] - from[1]) / noise[1]}
	}
	var edge int
	share, least := 0.0, math.Inf(1)
	for k, c := range corners {
		towards := offset(c.at, at)
		if math.Hypot(towards[0], towards[1]) <= 2 || len(corners) == 1 {
			return c.x
		}
		if k+1 == len(corners) {
			break
		}
		along := offset(c.at, corners[k+1].at)
		t := min(1, max(0, dot(towards, along)/dot(along, along)))
		if distance := math.Hypot(towards[0]-float64(t*along[0]), towards[1]-float64(t*along[1])); distance < least {
			edge, share, least = k, t, distance
		}
	}
	from, to := corners[edge].x, corners[edge+1].x
	x := make([]float64, len(from))
	for j := range x {
		x[j] = from[j] + float64(share*(to[j]-from[j]))
	}
	return x
}
