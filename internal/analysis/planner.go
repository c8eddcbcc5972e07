package analysis

import (
	"context"
	"fmt"
	"iter"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

// Planner is all that a plan may touch: a way to get steps solved, and the record of its scenario.
type Planner struct {
	*record.Facts
	// Scenario is the scenario's number.
	Scenario int64

	points   int64
	recorder *record.Recorder
	dispatch Dispatch
}

// Dispatch is how a planner's steps get solved.
type Dispatch struct {
	Ask func(*proto.Work) Task[*Answers]
	// LookAhead is how many steps to keep submitted.
	LookAhead func() int
	// Advance counts points for the progress shown.
	Advance func(points int64)
	// OwnTasks says that steps become tasks. Otherwise the scenario is part of one, and they are solved on the spot.
	OwnTasks bool
}

// NewPlanner returns the planner of a scenario with that many points, or 0 if only solving tells.
func NewPlanner(scenario, points int64, recorder *record.Recorder, dispatch Dispatch) *Planner {
	recorder.Total = points
	return &Planner{Facts: &recorder.Facts, Scenario: scenario, points: points, recorder: recorder, dispatch: dispatch}
}

// Submit asks for a step in this scenario.
func (r *Planner) Submit(work *proto.Work) Future[*Answers] { return r.submit(work).Wait }

func (r *Planner) submit(work *proto.Work) Task[*Answers] {
	work.Scenario = r.Scenario
	return r.dispatch.Ask(work)
}

// LookAhead is for InOrder. It depends on the workers, so no step may depend on it.
func (r *Planner) LookAhead() int { return r.dispatch.LookAhead() }

// Advance counts points for the progress shown.
func (r *Planner) Advance(points int64) { r.dispatch.Advance(points) }

// Record takes the scenario's next rows of `results`.
func (r *Planner) Record(points []record.Point) error { return r.recorder.Record(points) }

// RecordOnFrontier is Record for a plan that lists the frontier itself, in order and unfiltered.
// The point must have a solution, and the cells are for Shape.FrontierColumns.
func (r *Planner) RecordOnFrontier(p record.Point, cells ...spreadsheet.Value) error {
	return r.recorder.RecordOnFrontier(p, cells...)
}

// Append adds a row to one of Shape.Tables. A number stands for an integer or a truth value too, and a blank cell is null.
func (r *Planner) Append(table string, cells ...spreadsheet.Value) error {
	return r.recorder.Append(table, cells...)
}

// Solutions counts the distinct solutions recorded, and those of them that only one point has.
func (r *Planner) Solutions() (distinct, single int64) { return r.recorder.Solutions() }

// Note adds to what the manifest says of this scenario.
func (r *Planner) Note(add func(*record.Notes)) {
	if r.Scenario < manifest.MaxListed {
		add(r.recorder.Notes())
	}
}

// Warn adds a warning to the run. The same words from many scenarios are shown once.
func (r *Planner) Warn(warning string) {
	notes := r.recorder.Notes()
	notes.Warnings = append(notes.Warnings, warning)
}

// Doubt says why Shape.Claim is not proven in this scenario.
func (r *Planner) Doubt(reason string) {
	notes := r.recorder.Notes()
	notes.Doubts = append(notes.Doubts, fmt.Sprintf("in scenario %d, %s", r.Scenario, reason))
}

// RecordSpans asks for each span of points, and records them after passing them to adjust, if given.
func (r *Planner) RecordSpans(ctx context.Context, spans iter.Seq[Span], work func(Span) *proto.Work, adjust func([]record.Point)) error {
	window := Window[Span, *Answers]{
		LookAhead: r.LookAhead,
		Submit:    func(s Span) Task[*Answers] { return r.submit(work(s)) },
		Finished:  func(s Span) { r.Advance(s.Count) },
		Use: func(_ Span, a *Answers) error {
			if adjust != nil {
				adjust(a.Points)
			}
			return r.Record(a.Points)
		},
	}
	return window.Run(ctx, spans)
}

// Cut divides the scenario's points among tasks of about that size, unless the scenario is itself part of a task.
func (r *Planner) Cut(size int64) iter.Seq[Span] {
	if !r.dispatch.OwnTasks {
		size = r.points
	}
	return EvenSpans(r.points, size)
}

// RecordAlike records the same outcome for every point of the scenario.
func (r *Planner) RecordAlike(p record.Point) error {
	const atOnce = 4096
	for s := range EvenSpans(r.points, atOnce) {
		if err := r.Record(Alike(PointsWork(s), p).Points); err != nil {
			return err
		}
		r.Advance(s.Count)
	}
	return nil
}

// PointsWork is the step that asks for a span of points.
func PointsWork(s Span) *proto.Work {
	return &proto.Work{Step: &proto.Work_Points{Points: &proto.PointRange{First: s.First, Count: s.Count}}}
}

// PointsOf returns the points that a step asks for: a range, or the one under audit.
func PointsOf(work *proto.Work) Span {
	if spot := work.GetAudit(); spot != nil {
		return Span{spot.Point, 1}
	}
	return Span{work.GetPoints().GetFirst(), work.GetPoints().GetCount()}
}
