package alternatives

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/envelope"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

// The least weighted sum over a region is concave and piecewise linear in the weights, and each of its
// pieces is a corner of the region. The weights range over a cube, in units of each term's range.

const (
	// The search stops at this many corners, or when those held have this many values of variables.
	maxCorners, maxHeldValues = 100_000, 40_000_000
	// roundTasks bounds a round, so that later directions gain from what it finds.
	roundTasks = 64
)

var cornerTie = envelope.Tie{Relative: tolerance.SameCorner, LeastSize: 1}

// cube is the space of directions: an axis for each term that has a range.
type cube struct {
	Terms       []int
	Low, Widths []float64
}

func (c cube) weights(terms int, direction []float64) []float64 {
	weights := make([]float64, terms)
	for axis, k := range c.Terms {
		weights[k] = direction[axis] / c.Widths[axis]
	}
	return weights
}

// piece is a plan's weighted sum as a function of the direction.
func (c cube) piece(values []float64) (piece envelope.Affine) {
	for axis, k := range c.Terms {
		piece.Slope = append(piece.Slope, (values[k]-c.Low[axis])/c.Widths[axis])
	}
	return piece
}

type cornerSearch struct {
	*plan
	region   *region
	cube     cube
	envelope *envelope.Envelope
	points   map[int]record.Point // by piece
	held     int
	// unfinished is a solve that had no optimum, which ends the search.
	unfinished *record.Point
}

func (p *plan) findCorners(ctx context.Context, r *region) error {
	var extremes []record.Point
	err := p.findExtremes(ctx, r, func(_ int64, point record.Point) error {
		extremes = append(extremes, point)
		return nil
	})
	if err != nil {
		return err
	}
	if at := slices.IndexFunc(extremes, func(point record.Point) bool { return point.Status != record.Optimal }); at >= 0 {
		p.run.Doubt(fmt.Sprintf("%s is %s at a slack of %g, so the extremes stand in for the corners", p.extremeName(int64(at)), extremes[at].Status, r.slack))
		for i := 0; i < len(extremes) && err == nil; i++ {
			err = p.recordExtreme(r, int64(i), extremes[i])
		}
		return err
	}
	s := &cornerSearch{plan: p, region: r, points: map[int]record.Point{}}
	for k := range p.expressions {
		if width := r.width(k); width > 0 {
			// A range that is tiny beside its values would magnify their rounding.
			width = max(width, tolerance.LeastRange*math.Abs(r.low[k]))
			s.cube = cube{append(s.cube.Terms, k), append(s.cube.Low, r.low[k]), append(s.cube.Widths, width)}
		}
	}
	axes := len(s.cube.Terms)
	s.envelope = envelope.New(slices.Repeat([]float64{-1}, axes), slices.Repeat([]float64{1}, axes), cornerTie)
	for _, point := range extremes {
		s.add(point)
	}
	if err := s.search(ctx); err != nil {
		return err
	}
	return s.recordCorners()
}

func (s *cornerSearch) add(point record.Point) {
	if piece := s.envelope.Add(s.cube.piece(analysis.Values(s.reported, point.Solution))); piece >= 0 {
		s.points[piece] = point
		s.held += len(point.Solution.Variables.Values)
	}
}

func (s *cornerSearch) search(ctx context.Context) error {
	for open := s.envelope.Unconfirmed(); len(open) > 0; open = s.envelope.Unconfirmed() {
		switch {
		case s.unfinished != nil:
			s.run.Doubt(fmt.Sprintf("a solve ended in %s: %s", s.unfinished.Status, s.unfinished.Message))
			return nil
		case len(s.points) > maxCorners || s.held > maxHeldValues:
			s.run.Doubt(fmt.Sprintf("the search stopped at %d corners; use `keep: []`, fewer terms or `directions: N`", len(s.points)))
			return nil
		}
		size := int(s.taskSize(int64(len(open))))
		cluster(open, func(v *envelope.Vertex) []float64 { return v.At }, size)
		// Of a long list every so many tasks are taken, so that a search that must stop has been all round the region.
		tasks := slices.Collect(slices.Chunk(open, size))
		var round [][]*envelope.Vertex
		for i := 0; i < len(tasks); i += (len(tasks) + roundTasks - 1) / roundTasks {
			round = append(round, tasks[i])
		}
		if err := analysis.InOrder(ctx, slices.Values(round), s.run.LookAhead, s.submit, s.learn); err != nil {
			return err
		}
		s.known = s.region.starts
	}
	return nil
}

func (s *cornerSearch) submit(vertices []*envelope.Vertex) analysis.Future[*analysis.Answers] {
	task := step{Limit: s.region.limit, Cube: s.cube, WantStarts: int64(len(s.known)) < s.heldStarts()}
	for _, v := range vertices {
		task.Weights, task.Guesses = append(task.Weights, s.cube.weights(len(s.expressions), v.At)), append(task.Guesses, v.Guess)
	}
	return s.run.Submit(&proto.Work{Payload: s.pack(task)})
}

// learn takes the plans that undercut a task's guesses. The guesses that outlast them were right.
func (s *cornerSearch) learn(vertices []*envelope.Vertex, answer *analysis.Answers) error {
	starts, err := analysis.Unpack[[]start](answer.Payload)
	if err != nil {
		return err
	}
	s.region.starts = append(s.region.starts, starts[:analysis.Clamp(s.heldStarts()-int64(len(s.region.starts)), 0, int64(len(starts)))]...)
	for _, point := range answer.Points {
		if point.Status != record.Optimal {
			s.unfinished = &point
			return nil
		}
		s.add(point)
	}
	for _, v := range vertices {
		v.Confirmed = true
	}
	return nil
}

// recordCorners leaves out the plans that turned out to lie on an edge or a face.
func (s *cornerSearch) recordCorners() error {
	type corner struct {
		values, weights []float64
		point           record.Point
	}
	var corners []corner
	for _, r := range s.envelope.Regions() {
		point := s.points[r.Piece]
		corners = append(corners, corner{analysis.Values(s.reported, point.Solution), s.cube.weights(len(s.expressions), envelope.Centre(r.Vertices)), point})
	}
	slices.SortStableFunc(corners, func(a, b corner) int { return slices.Compare(a.values, b.values) })
	for i, c := range corners {
		c.point.Extras = []float64{weightspace.Dot(c.weights, c.values)}
		if err := s.record(s.region.slack, "corner "+strconv.Itoa(i), c.weights, c.point); err != nil {
			return err
		}
	}
	if s.unfinished == nil {
		return nil
	}
	return s.record(s.region.slack, "corner", nil, *s.unfinished)
}
