// Package segments finds the whole frontier of a mixed-integer problem with two objectives: isolated
// points, and segments whose ends may be open. Like the boxed line method (Perini, Boland, Pecin and
// Savelsbergh, 2020), it takes segments from LPs and proves each with one MILP in its own box.
//
// With its integers fixed, the problem is an LP, called a slice (Belotti, Soylu and Wiecek, 2013),
// whose frontier is convex. The search keeps the lower envelope of the slices that it knows, and asks
// for each piece of it whether any solution lies below. One that does belongs to a new slice. When
// none does, the envelope is the frontier.
package segments

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

// Columns end the table `frontier`.
var Columns = []frame.Field{
	{Name: "joined_to_next", Type: frame.Bool, Meaning: "the straight line to the next row is on the frontier"},
	{Name: "open_end", Type: frame.Bool, Meaning: "this row is only a limit of the frontier, and itself dominated"},
}

// OpenEndMessage is the message of an open end's row in `results`.
const OpenEndMessage = "an open end: a limit of the frontier, itself dominated"

const (
	// A task checks so many pieces, or so many edges of one slice where it can take them together.
	piecesInTask, edgesInTask = 4, 128
	// Tasks under way cannot use each other's slices, so there is one for every so many pieces, within limits.
	piecesForEachTask, leastTasks, mostTasks = 24, 2, 256
	// A solver's tolerances can let a neighbouring solution into a box. It is then shrunk by ten times more, so many times.
	mostShrinks = 2
	// endsInTask keeps the solutions of one task within a message or a few.
	endsInTask = 64
)

// Start is the payoff table: the lexicographic optima of the first and of the second objective.
type Start struct {
	Vectors   [][]float64 // minimised
	Solutions []*proto.Start
	Axes      []pareto.Axis
}

// Row is an isolated point or the end of a segment.
type Row struct {
	record.Point
	JoinedToNext, OpenEnd bool
}

// Frontier is the outcome of a search.
type Frontier struct {
	// Rows are in order of the first objective.
	Rows []Row
	// Unfinished are the solves that ended without an optimum.
	Unfinished []record.Point
	// Doubt is any other reason why it may not be complete.
	Doubt string
}

type search struct {
	run *analysis.Planner
	envelope
	// margin is how far within its box a solution must lie, in each objective.
	margin   vector
	slices   []assignment
	tickets  int
	together bool
	Frontier
}

// Plan searches until nothing lies below the envelope.
func Plan(ctx context.Context, run *analysis.Planner, start Start) (Frontier, error) {
	s := &search{run: run}
	for k, axis := range start.Axes {
		best, worst := start.Vectors[k][k], start.Vectors[1-k][k]
		size := max(axis.Size(best), axis.Size(worst), tolerance.LeastSize)
		s.noise[k] = tolerance.SameValue * size
		s.margin[k] = max(tolerance.BoxMargin*(worst-best), tolerance.LeastBoxMargin*size)
	}
	var queue analysis.Queue[[]piece, *analysis.Answers]
	for _, solution := range start.Solutions {
		queue.Push(nil, s.submit(task{Slices: []assignment{{solution.Index, solution.Value}}}))
	}
	for len(queue) > 0 {
		checks, a, err := queue.Pop(ctx)
		if err == nil {
			err = s.take(checks, a)
		}
		if err != nil {
			return Frontier{}, err
		}
		// Checks wait for both ends, as the envelope says nothing beyond them.
		if checks == nil && len(queue) > 0 {
			continue
		}
		for width := int(analysis.Clamp(int64(len(s.pieces)/piecesForEachTask), leastTasks, mostTasks)); len(queue) < width; {
			next := s.nextChecks()
			if next == nil {
				break
			}
			queue.Push(next, s.submitChecks(next))
		}
	}
	err := s.solveEnds(ctx)
	return s.Frontier, err
}

func (s *search) submit(t task) analysis.Future[*analysis.Answers] {
	t.Noise = s.noise
	return s.run.Submit(&proto.Work{Payload: analysis.Pack(t)})
}

// nextChecks takes neighbouring pieces from the middle of the longest unchecked stretch.
func (s *search) nextChecks() []piece {
	var first, length, run int
	for k := range s.pieces {
		run++
		if !s.pieces[k].waits() {
			run = 0
		}
		if run > length {
			first, length = k+1-run, run
		}
	}
	if length == 0 {
		return nil
	}
	stretch, count := s.pieces[first:first+length], min(length, piecesInTask)
	chosen := stretch[(length-count)/2:][:count]
	if edges := edgesAround(stretch, length/2); s.together && len(edges) >= leastTogether {
		chosen = edges
	}
	for k := range chosen {
		s.tickets++
		chosen[k].ticket = s.tickets
	}
	return slices.Clone(chosen)
}

// edgesAround is the run of one slice's edges that has a given piece.
func edgesAround(pieces []piece, middle int) []piece {
	belongs := func(k int) bool {
		return k >= 0 && k < len(pieces) && pieces[k].slice == pieces[middle].slice && !pieces[k].flat() && pieces[k].shrinks == 0
	}
	first, end := middle, middle
	for belongs(end) && end-middle < edgesInTask/2 {
		end++
	}
	for end > middle && belongs(first-1) && end-first < edgesInTask {
		first--
	}
	return pieces[first:end]
}

func (s *search) submitChecks(checks []piece) analysis.Future[*analysis.Answers] {
	var t task
	for k, c := range checks {
		if k == 0 || c.slice != checks[k-1].slice {
			t.Slices = append(t.Slices, s.slices[c.slice])
		}
		margin := s.margin
		for range c.shrinks {
			margin = vector{10 * margin[0], 10 * margin[1]}
		}
		t.Boxes = append(t.Boxes, box{From: c.from, To: c.to, Margin: margin, Slice: len(t.Slices) - 1})
	}
	return s.submit(t)
}

func (s *search) take(checks []piece, a *analysis.Answers) error {
	found, err := analysis.Unpack[finding](a.Payload)
	if err != nil {
		return err
	}
	s.Unfinished = append(s.Unfinished, a.Points...)
	if len(a.Payload) == 0 {
		found.Settled = slices.Repeat([]bool{true}, len(checks)) // the task was lost, and its row says so
	}
	if len(found.Corners) > 0 {
		s.slices = append(s.slices, found.Slice)
		s.insert(len(s.slices)-1, found.Corners)
	}
	s.together = s.together || found.Together
	for i := range s.pieces {
		p := &s.pieces[i]
		k, asked := slices.BinarySearchFunc(checks, p.ticket, func(c piece, ticket int) int { return c.ticket - ticket })
		if !asked {
			continue
		}
		p.ticket, p.settled = 0, found.Settled[k]
		if p.settled {
			s.run.Advance(1)
		} else if found.Corners != nil && k == found.Beaten && p.from == checks[k].from && p.to == checks[k].to {
			s.shrink(p)
		}
	}
	return nil
}

// shrink is for a piece below which the solver saw a solution whose slice is no better.
func (s *search) shrink(p *piece) {
	p.shrinks++
	if p.shrinks > mostShrinks {
		p.settled = true
		s.Doubt = fmt.Sprintf("the solver's answers are not exact enough to prove the frontier between two of its rows, %g apart in the first objective", p.to[0]-p.from[0])
	}
}

// solveEnds finds a solution for each row.
func (s *search) solveEnds(ctx context.Context) error {
	ends := s.ends()
	ofSlice := map[int][]int{}
	for k, e := range ends {
		ofSlice[e.slice] = append(ofSlice[e.slice], k)
	}
	var groups [][]int
	for _, slice := range slices.Sorted(maps.Keys(ofSlice)) {
		groups = slices.AppendSeq(groups, slices.Chunk(ofSlice[slice], endsInTask))
	}
	submit := func(group []int) analysis.Future[*analysis.Answers] {
		t := task{Slices: []assignment{s.slices[ends[group[0]].slice]}}
		for _, k := range group {
			t.Ends = append(t.Ends, ends[k].at)
		}
		return s.submit(t)
	}
	points := make([]record.Point, len(ends))
	err := analysis.InOrder(ctx, slices.Values(groups), s.run.LookAhead, submit, func(group []int, a *analysis.Answers) error {
		if a.Points[0].Solution == nil {
			s.Unfinished = append(s.Unfinished, a.Points[0])
			return nil
		}
		for i, k := range group {
			points[k] = a.Points[i]
		}
		return nil
	})
	for k, e := range ends {
		if points[k].Solution == nil {
			continue
		}
		if e.open {
			points[k].Message = OpenEndMessage
		}
		s.Rows = append(s.Rows, Row{points[k], e.joined && points[k+1].Solution != nil, e.open})
	}
	return err
}
