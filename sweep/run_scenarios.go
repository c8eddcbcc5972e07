package sweep

import (
	"context"
	"errors"
	"math"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// The most points in a scenario that a task takes whole, for LPs and for MILPs.
	mostLinearPoints, mostMixedPoints = 256, 16
	// neighbourEntries is the size of model from which a warm start saves more than ordering scenarios costs.
	neighbourEntries = 500
)

// tasksHoldScenarios reports whether a task is a range of scenarios rather than a step in one.
// The answer must not change when a sample grows.
func (s *Study) tasksHoldScenarios() bool {
	most := int64(mostLinearPoints)
	if s.shared.Size.Mixed {
		most = mostMixedPoints
	}
	effort := s.shape.Effort
	return effort == 1 || (effort > 0 && effort <= most && s.shared.HasManyScenarios())
}

func (r *studyRun) runScenarios(ctx context.Context, out *output) error {
	s := r.study
	most := max(1, s.shared.Size.TaskPoints()/s.shape.Effort)
	submit := func(scenarios analysis.Span) analysis.Future[*record.Block] {
		wait := r.submit(&proto.Work{Scenario: scenarios.First, Step: &proto.Work_WholeScenarios{WholeScenarios: scenarios.Count}})
		return func(ctx context.Context) (*record.Block, error) {
			batch, err := wait(ctx)
			if lost, ok := errors.AsType[*TaskError](err); ok {
				return s.failedScenarios(ctx, scenarios, lost.Message)
			} else if err != nil {
				return nil, err
			}
			return s.layout.DecodeBlock(batch)
		}
	}
	return analysis.InOrder(ctx, analysis.GrowingSpans(s.shared.Scenarios(), max(1, most/16), most), r.lookAhead, submit, func(_ analysis.Span, c *record.Block) error {
		r.advance(int64(c.Frames[record.ResultsTable].Len()))
		return out.write(ctx, c)
	})
}

// answerer solves a step on the spot.
type answerer func(context.Context, *proto.Work) (*analysis.Answers, error)

func (s *Study) answerIn(scenario *analysis.Scenario) answerer {
	return func(ctx context.Context, work *proto.Work) (*analysis.Answers, error) {
		return s.answer(ctx, scenario, work)
	}
}

func (s *Study) plannerHere(scenario int64, recorder *record.Recorder, answer answerer) *analysis.Planner {
	return analysis.NewPlanner(scenario, s.shape.Points, recorder, analysis.Dispatch{
		LookAhead: func() int { return 0 },
		Advance:   func(int64) {},
		Ask: func(work *proto.Work) analysis.Future[*analysis.Answers] {
			return func(ctx context.Context) (*analysis.Answers, error) { return answer(ctx, work) }
		},
	})
}

// runHere adds a scenario's rows to a block, with its steps answered on the spot.
func (s *Study) runHere(ctx context.Context, scenario int64, into *record.Block, answer answerer) error {
	recorder := record.NewRecorder(into, scenario, s.shared.VaryAt(scenario), nil)
	if err := s.analysis.Plan(ctx, s.plannerHere(scenario, recorder, answer)); err != nil {
		return err
	}
	return recorder.Finish()
}

func (s *Study) failedScenarios(ctx context.Context, scenarios analysis.Span, message string) (*record.Block, error) {
	c := s.layout.NewBlock()
	if message == notSolved {
		return c, nil // a replay would only drop the rows again
	}
	fail := func(_ context.Context, work *proto.Work) (*analysis.Answers, error) {
		return analysis.Failure(work, message), nil
	}
	for i := range scenarios.Count {
		if err := s.runHere(ctx, scenarios.First+i, c, fail); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// solveScenarios returns finished rows of every table.
func (s *Study) solveScenarios(ctx context.Context, on *solver.Solver, work *proto.Work) (*proto.Batch, error) {
	solved := s.layout.NewBlock()
	rows := make([][2]record.Mark, work.GetWholeScenarios())
	for _, i := range s.solvingOrder(analysis.Span{First: work.Scenario, Count: int64(len(rows))}) {
		scenario := work.Scenario + int64(i)
		rows[i][0] = solved.Mark()
		here := s.shared.NewScenario(on, scenario)
		if err := s.runHere(ctx, scenario, solved, s.answerIn(here)); err != nil {
			return nil, err
		}
		here.Release()
		rows[i][1] = solved.Mark()
		activityOf(ctx).endScenario(solved, rows[i][0], rows[i][1])
	}
	sorted := s.layout.NewBlock()
	for _, marks := range rows {
		sorted.AppendBetween(solved, marks[0], marks[1])
	}
	return sorted.Encode()
}

// solvingOrder goes from each scenario to the nearest one left, so that an LP starts from a close basis.
func (s *Study) solvingOrder(scenarios analysis.Span) []int {
	order := make([]int, scenarios.Count)
	for i := range order {
		order[i] = i
	}
	if !s.shared.Sampled() || s.bundle.Plain || s.shared.Size.Mixed || s.shared.Size.Entries() < neighbourEntries {
		return order
	}
	positions := s.scaledPositions(scenarios)
	for at := 1; at < len(order); at++ {
		nearest, least := at, math.Inf(1)
		for candidate := at; candidate < len(order); candidate++ {
			distance := 0.0
			for k, from := range positions[order[at-1]] {
				step := positions[order[candidate]][k] - from
				distance += float64(step * step)
			}
			if distance < least {
				nearest, least = candidate, distance
			}
		}
		order[at], order[nearest] = order[nearest], order[at]
	}
	return order
}

// scaledPositions gives each scenario's numeric parameters as shares of their ranges.
func (s *Study) scaledPositions(scenarios analysis.Span) [][]float64 {
	positions := make([][]float64, scenarios.Count)
	for i := range positions {
		for _, value := range s.shared.VaryAt(scenarios.First + int64(i)) {
			positions[i] = append(positions[i], value.Number)
		}
	}
	for k := range s.shared.Vary() {
		least, most := math.Inf(1), math.Inf(-1)
		for _, position := range positions {
			least, most = min(least, position[k]), max(most, position[k])
		}
		for _, position := range positions {
			if most > least {
				position[k] /= most - least
			}
		}
	}
	return positions
}
