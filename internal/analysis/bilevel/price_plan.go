package bilevel

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/envelope"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// openCombinations is how many combinations of the listed choices are searched together.
	openCombinations = 16
	// The search of a combination stops at this many corners or pieces, or when their rows hold this many values of variables.
	maxCorners, maxHeldValues = 200_000, 20_000_000
	// roundTasks is about how many tasks a round of one combination has. Corners in one task spare each other solves.
	roundTasks = 8
	// priceEffort is a guess at the corners that each price adds, for sizing tasks.
	priceEffort = 32
)

// priceSearch finds the regions of one combination of the listed choices. Whichever answer the leader
// gets, its objective is linear in the prices while that answer is optimal, so an optimist's best is at a corner.
type priceSearch struct {
	*bilevelAnalysis
	run         *analysis.Planner
	combination int64
	envelope    *envelope.Envelope
	corners     map[*envelope.Vertex]priceRow
	// others are the rows that are not at a corner.
	others  []priceRow
	held    int // values of variables
	pieces  int
	stopped bool
}

type priceRow struct {
	at    []float64
	point record.Point
}

// priceJob is a step, and what to do with its answer.
type priceJob struct {
	search *priceSearch
	step   priceStep
	learn  func(priceAnswer, []record.Point)
}

func (a *bilevelAnalysis) planPrices(ctx context.Context, run *analysis.Planner) error {
	var combinations []int64
	var places [][]float64
	run.Coordinates = func(point int64, out []spreadsheet.Value) {
		copy(out, a.choicesWith(combinations[point], places[point]))
	}
	if gap := a.study.Spec.Solver.Gap; gap > 0 && a.study.Size.Mixed {
		run.Doubt(fmt.Sprintf("the solver's gap is %g", gap))
	}
	for span := range analysis.EvenSpans(a.points, openCombinations) {
		searches := make([]*priceSearch, span.Count)
		for i := range searches {
			searches[i] = &priceSearch{
				bilevelAnalysis: a, run: run, combination: span.First + int64(i),
				envelope: envelope.New(a.prices.low, a.prices.high, priceTie), corners: map[*envelope.Vertex]priceRow{},
			}
		}
		if err := searchTogether(ctx, run, searches); err != nil {
			return err
		}
		for _, s := range searches {
			for _, row := range s.rows() {
				combinations, places = append(combinations, s.combination), append(places, row.at)
				run.Total++
				if err := run.Record([]record.Point{row.point}); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func searchTogether(ctx context.Context, run *analysis.Planner, searches []*priceSearch) error {
	round := func(jobsOf func(*priceSearch) []priceJob) (count int, err error) {
		var jobs []priceJob
		for _, s := range searches {
			if !s.stopped {
				jobs = append(jobs, jobsOf(s)...)
			}
		}
		submit := func(job priceJob) analysis.Future[*analysis.Answers] {
			job.step.Combination = job.search.combination
			return run.Submit(&proto.Work{Payload: analysis.Pack(job.step)})
		}
		return len(jobs), analysis.InOrder(ctx, slices.Values(jobs), run.LookAhead, submit, priceJob.take)
	}
	count, err := round((*priceSearch).askLimits)
	for err == nil && count > 0 {
		count, err = round((*priceSearch).askCorners)
	}
	if err == nil {
		_, err = round((*priceSearch).askRegions)
	}
	return err
}

func (job priceJob) take(answers *analysis.Answers) error {
	s := job.search
	answer, err := analysis.Unpack[priceAnswer](answers.Payload)
	if err != nil {
		return err
	}
	if !answer.Solved {
		if !s.stopped {
			s.stopped, s.others = true, append(s.others, priceRow{s.prices.low, answers.Points[0]})
		}
		return nil
	}
	for _, p := range answers.Points {
		if p.Solution != nil {
			s.held += len(p.Solution.Variables.Values)
		}
	}
	s.run.Advance(int64(len(answers.Points)))
	job.learn(answer, answers.Points)
	return nil
}

func (s *priceSearch) askLimits() []priceJob {
	return []priceJob{{search: s, learn: func(answer priceAnswer, _ []record.Point) { s.restrict(answer.Limits) }}}
}

// restrict leaves a row that says why, if no prices remain.
func (s *priceSearch) restrict(limits []priceLimit) {
	for _, l := range limits {
		s.envelope.Restrict(l.Limit)
		if s.envelope.Len() > 0 || s.stopped {
			continue
		}
		p := record.Unsolved(record.Rejected, "no prices in the intervals keep "+l.Name+" and the leader's other constraints")
		if l.Name == "" {
			p = record.Unsolved(record.Unbounded, followerUnbounded)
		}
		s.stopped, s.others = true, append(s.others, priceRow{s.prices.low, p})
	}
}

func (s *priceSearch) taskSize(count int) int {
	least, most := s.taskRange()
	return int(analysis.Clamp(int64(count+roundTasks-1)/roundTasks, max(least, min(most, 1<<len(s.prices.low))), most))
}

func (s *priceSearch) askCorners() (jobs []priceJob) {
	open := s.envelope.Unconfirmed()
	if len(open) > 0 && (max(s.envelope.Len(), s.pieces) > maxCorners || s.held > maxHeldValues) {
		s.run.Doubt(fmt.Sprintf("the search stopped at %d corners; narrow the intervals, or use `keep: []`", s.envelope.Len()))
		s.stopped = true
		return nil
	}
	for corners := range slices.Chunk(open, s.taskSize(len(open))) {
		job := priceJob{search: s, learn: func(answer priceAnswer, points []record.Point) {
			for i, p := range points {
				corners[answer.Of[i]].Confirmed = true
				s.corners[corners[answer.Of[i]]] = priceRow{answer.At[i], p}
			}
			s.restrict(answer.Limits)
			for _, piece := range answer.Pieces {
				s.envelope.Add(piece)
				s.pieces++
			}
		}}
		for _, v := range corners {
			job.step.Corners = append(job.step.Corners, v.Guess)
		}
		jobs = append(jobs, job)
	}
	return jobs
}

func (s *priceSearch) askRegions() (jobs []priceJob) {
	if !s.spec.Pessimistic {
		return nil
	}
	var regions []priceRegion
	for _, r := range s.envelope.Regions() {
		regions = append(regions, priceRegion{s.envelope.Limits(r), envelope.Centre(r.Vertices)})
	}
	for part := range slices.Chunk(regions, s.taskSize(len(regions))) {
		jobs = append(jobs, priceJob{s, priceStep{Regions: part}, func(answer priceAnswer, points []record.Point) {
			for i, p := range points {
				s.others = append(s.others, priceRow{answer.At[i], p})
			}
		}})
	}
	return jobs
}

// rows lists the corners and the other places in the order of their prices, and doubts the proof if one has no answer.
func (s *priceSearch) rows() (rows []priceRow) {
	for _, v := range s.envelope.Vertices() {
		if v.Confirmed {
			rows = append(rows, s.corners[v])
		}
	}
	rows = append(rows, s.others...)
	slices.SortStableFunc(rows, func(a, b priceRow) int {
		return cmp.Or(slices.Compare(a.at, b.at), cmp.Compare(a.point.Message, b.point.Message))
	})
	rows = slices.CompactFunc(rows, func(a, b priceRow) bool { return slices.Equal(a.at, b.at) && a.point.Message == b.point.Message })
	if at := slices.IndexFunc(rows, func(row priceRow) bool { return s.leavesDoubt(row.point) }); at >= 0 {
		s.run.Doubt(fmt.Sprintf("the point at %s ended in %s: %s", s.describe(rows[at].at), rows[at].point.Status, rows[at].point.Message))
	}
	return rows
}

// leavesDoubt reports whether a better choice may hide behind a point. A pessimist's unbounded loss hides none.
func (s *priceSearch) leavesDoubt(p record.Point) bool {
	if p.Status == record.Unbounded {
		return s.envelope.Len() > 0 && (!s.spec.Pessimistic || p.Message == followerUnbounded)
	}
	return p.Status == record.Failed || p.Status == record.TimeLimit
}
