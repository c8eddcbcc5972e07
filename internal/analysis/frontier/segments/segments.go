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
	// piecesInTask are checked by one task, which stops at the first that it finds a solution below.
	piecesInTask = 4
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
	margin  vector
	slices  []assignment
	tickets int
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
		queue.Push(nil, s.submit(task{Slice: &assignment{solution.Index, solution.Value}}))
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
	count := min(length, piecesInTask)
	chosen := s.pieces[first+(length-count)/2:][:count]
	for k := range chosen {
		s.tickets++
		chosen[k].ticket = s.tickets
	}
	return slices.Clone(chosen)
}

func (s *search) submitChecks(checks []piece) analysis.Future[*analysis.Answers] {
	var t task
	for _, c := range checks {
		margin := s.margin
		for range c.shrinks {
			margin = vector{10 * margin[0], 10 * margin[1]}
		}
		t.Boxes = append(t.Boxes, box{From: c.from, To: c.to, Margin: margin, Slice: s.slices[c.slice]})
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
		found.Settled = len(checks) // the task was lost, and its row says so
	}
	if len(found.Corners) > 0 {
		s.slices = append(s.slices, found.Slice)
		s.insert(len(s.slices)-1, found.Corners)
	}
	s.run.Advance(int64(found.Settled))
	for k, c := range checks {
		for i := range s.pieces {
			p := &s.pieces[i]
			if p.ticket != c.ticket {
				continue
			}
			p.ticket, p.settled = 0, k < found.Settled
			if k == found.Settled && p.from == c.from && p.to == c.to {
				s.shrink(p)
			}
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
		t := task{Slice: &s.slices[ends[group[0]].slice]}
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
