package sweep

import (
	"context"
	"fmt"

	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/proto"
)

// Slot solves one task at a time on a solver of its own.
type Slot struct {
	solver *solver.Solver
	// last is kept because the next task is often of the same scenario, whose model is then built already.
	last  *analysis.Scenario
	study *Study // of last
	// activity is that of the latest task.
	activity *Activity
}

// NewSlot returns a slot. Close it after use.
func NewSlot() *Slot { return &Slot{solver: solver.New(), activity: new(Activity)} }

// Close ends the slot's solver.
func (slot *Slot) Close() { slot.solver.Close() }

// Solve answers a task's work with its batch. The same work gives the same batch, whatever the slot
// did before, unless a solve reaches its time limit or keeps crashing.
func (slot *Slot) Solve(ctx context.Context, s *Study, data []byte) (answer []byte, err error) {
	work := &proto.Work{}
	if err := protobuf.Unmarshal(data, work); err != nil {
		return nil, fmt.Errorf("reading a task: %w", err)
	}
	defer func() {
		if cause := recover(); cause != nil {
			slot.last, err = nil, fmt.Errorf("scenario %d: %v", work.Scenario, cause)
		}
	}()
	slot.activity = activityOf(ctx)
	ctx = slot.activity.Attach(ctx)
	batch, err := slot.attempt(ctx, s, work)
	if err == nil && slot.solver.Disturbed() {
		// A solver that was restarted lost its warm start, and may have found other optima than it would have.
		batch, err = slot.attempt(ctx, s, work)
	}
	if err != nil {
		return nil, err
	}
	batch.SolverCalls = slot.solver.Calls()
	return marshal(batch), nil
}

// Crashed says how the solver kept crashing in the latest task, and how many points that cost.
// Without a cause, the task's batch is the one that any slot would give.
func (slot *Slot) Crashed() (cause string, points int64) {
	cause, points = slot.activity.crashes()
	if cause == "" && slot.solver.Disturbed() {
		cause = crashWords + " was lost in both attempts at the task"
	}
	return cause, points
}

func (slot *Slot) attempt(ctx context.Context, s *Study, work *proto.Work) (*proto.Batch, error) {
	settings := s.solverSettings()
	if work.GetAudit() != nil {
		settings.Mode = solver.Audit
	}
	slot.solver.Reset(settings)
	slot.activity.beginAttempt(s.layout)
	switch work.Step.(type) {
	case *proto.Work_WholeScenarios, *proto.Work_Listed:
		return s.solveScenarios(ctx, slot.solver, work)
	case *proto.Work_Probe:
		return s.solveProbe(ctx, slot.solver, work)
	}
	if slot.last == nil || slot.study != s || slot.last.Number != work.Scenario {
		slot.study, slot.last = s, s.shared.NewScenario(slot.solver, work.Scenario)
	}
	slot.last.Fast, slot.last.OwnTask = settings.Mode == solver.Fast, true
	a, err := s.answer(ctx, slot.last, work)
	if err != nil {
		return nil, err
	}
	return a.Encode()
}

// answer solves a step. A scenario whose inputs make no model gives `error` rows.
func (s *Study) answer(ctx context.Context, scenario *analysis.Scenario, work *proto.Work) (*analysis.Answers, error) {
	solve := s.analysis.Solve
	if work.GetExplain() != nil {
		solve = s.explainStep
	}
	activity := activityOf(ctx)
	activity.beginStep(scenario.Number)
	a, err := solve(ctx, scenario, work)
	if inputerr.Is(err) {
		a, err = analysis.Alike(work, analysis.Unbuilt(err)), nil
	}
	if err == nil {
		activity.endStep(a.Points)
	}
	return a, err
}

func (s *Study) solverSettings() solver.Settings {
	settings := solver.Settings{Gap: s.spec.Solver.Gap, TimeLimit: s.spec.Solver.TimeLimit}
	if s.bundle.Plain {
		settings.Mode = solver.Plain
	}
	return settings
}
