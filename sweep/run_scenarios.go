package sweep

import (
	"context"
	"errors"
	"iter"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/tour"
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

// scenarioRanges must stay as they are: checkpoints know a task by its bytes.
func (s *Study) scenarioRanges() iter.Seq[analysis.Span] {
	most := max(1, s.shared.Size.TaskPoints()/s.shape.Effort)
	return analysis.GrowingSpans(s.shared.Scenarios(), max(1, most/16), most)
}

func rangeWork(scenarios analysis.Span) *proto.Work {
	return &proto.Work{Scenario: scenarios.First, Step: &proto.Work_WholeScenarios{WholeScenarios: scenarios.Count}}
}

// scenariosOf lists the scenarios of a task that holds whole ones.
func scenariosOf(work *proto.Work) []int64 {
	if listed := work.GetListed(); listed != nil {
		return listed.Scenarios
	}
	return numbersOf(analysis.Span{First: work.Scenario, Count: work.GetWholeScenarios()})
}

func (r *studyRun) runRanges(ctx context.Context, out *output) error {
	window := analysis.Window[analysis.Span, solvedScenarios]{
		LookAhead: r.lookAhead,
		Submit:    func(s analysis.Span) analysis.Task[solvedScenarios] { return r.submitScenarios(rangeWork(s)) },
		Finished:  func(s analysis.Span) { r.advanceByScenarios(s.Count) },
		Use: func(_ analysis.Span, solved solvedScenarios) error {
			r.advanceByRows(solved.Block)
			return out.write(ctx, solved.Block)
		},
	}
	return window.Run(ctx, r.study.scenarioRanges())
}

// Progress counts a task as soon as it ends where its points are known, and otherwise once its rows are read.

func (r *studyRun) advanceByScenarios(scenarios int64) { r.advance(scenarios * r.study.shape.Points) }

func (r *studyRun) advanceByRows(solved *record.Block) {
	if r.study.shape.Points == 0 {
		r.advance(int64(solved.Frames[record.ResultsTable].Len()))
	}
}

type solvedScenarios struct {
	*record.Block
	basis []byte
}

func (r *studyRun) submitScenarios(work *proto.Work) analysis.Task[solvedScenarios] {
	return analysis.Then(r.submit(work), func(ctx context.Context, batch *proto.Batch, err error) (solved solvedScenarios, _ error) {
		if lost, ok := errors.AsType[*TaskError](err); ok {
			solved.Block, err = r.study.failedScenarios(ctx, scenariosOf(work), lost.Message)
		} else if err == nil {
			solved.Block, err = r.study.layout.DecodeBlock(batch)
			solved.basis = batch.Basis
		}
		return solved, err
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
		Ask: func(work *proto.Work) analysis.Task[*analysis.Answers] {
			return analysis.Task[*analysis.Answers]{Wait: func(ctx context.Context) (*analysis.Answers, error) { return answer(ctx, work) }}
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

func (s *Study) failedScenarios(ctx context.Context, scenarios []int64, message string) (*record.Block, error) {
	c := s.layout.NewBlock()
	if message == notSolved {
		return c, nil // a replay would only drop the rows again
	}
	fail := func(_ context.Context, work *proto.Work) (*analysis.Answers, error) {
		return analysis.Failure(work, message), nil
	}
	for _, scenario := range scenarios {
		if err := s.runHere(ctx, scenario, c, fail); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// solveScenarios returns finished rows of every table.
func (s *Study) solveScenarios(ctx context.Context, on *solver.Solver, work *proto.Work) (*proto.Batch, error) {
	listed, order := work.GetListed(), scenariosOf(work)
	if listed == nil {
		s.orderRange(order)
	}
	on.StartFrom(work.Basis)
	solved, rows := s.layout.NewBlock(), map[int64][2]record.Mark{}
	for _, number := range order {
		scenario, before := s.shared.NewScenario(on, number), solved.Mark()
		if err := s.runHere(ctx, number, solved, s.answerIn(scenario)); err != nil {
			return nil, err
		}
		scenario.Release()
		if len(rows) == 0 && listed != nil {
			solved.Reserve(len(order))
		}
		rows[number] = [2]record.Mark{before, solved.Mark()}
		activityOf(ctx).endScenario(solved, before, rows[number][1])
	}
	if listed != nil {
		batch, err := solved.EncodeCompact()
		if err == nil && listed.Anchor {
			batch.Basis = on.Basis()
		}
		return batch, err
	}
	sorted := s.layout.NewBlock()
	for _, number := range scenariosOf(work) {
		sorted.AppendBetween(solved, rows[number][0], rows[number][1])
	}
	return sorted.Encode()
}

// orderRange goes from each scenario to the nearest one left, so that it starts from a close basis or solution.
func (s *Study) orderRange(scenarios []int64) {
	if !s.shared.Sampled() || s.bundle.Plain || s.shared.Size.Entries() < neighbourEntries || len(s.shared.Vary()) > mostDimensions {
		return
	}
	first, points, order := scenarios[0], make([][]float64, len(scenarios)), make([]int, len(scenarios))
	for i, scenario := range scenarios {
		order[i] = i
		for _, value := range s.shared.VaryAt(scenario) {
			points[i] = append(points[i], value.Number)
		}
	}
	for k := range s.shared.Vary() {
		unit := width(points, k)
		for _, point := range points {
			point[k] /= unit
		}
	}
	tour.Greedy(points, order, points[0])
	for at, i := range order {
		scenarios[at] = first + int64(i)
	}
}
