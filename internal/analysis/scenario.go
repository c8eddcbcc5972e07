package analysis

import (
	"context"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
)

// Scenario is where the steps of one scenario are solved.
type Scenario struct {
	Number int64
	Solver *solver.Solver
	// Fast allows the fast paths. It is off under --plain and in an audit.
	Fast bool
	// OwnTask says that each step is a task of its own, so that the solver keeps nothing between steps.
	OwnTask bool

	study  *Study
	vary   []spreadsheet.Value
	model  *instance.Model // its own file, where it has one, once a step has needed it
	built  *Measured       // the scenario's instance, once a step has needed it
	matrix *solver.Model   // of the latest session
}

// NewScenario prepares to solve a scenario's steps.
func (s *Study) NewScenario(on *solver.Solver, number int64) *Scenario {
	return &Scenario{Number: number, Solver: on, Fast: !s.Plain, study: s, vary: s.VaryAt(number)}
}

// SetParameter gives one of the scenario's parameters another value, before any step.
func (s *Scenario) SetParameter(parameter int, value spreadsheet.Value) { s.vary[parameter] = value }

// Basis is that of the last solve, for later steps to start from. It is nil where it would not help.
func (s *Scenario) Basis() []byte {
	if !s.OwnTask || !s.Fast || s.study.Size.Mixed {
		return nil
	}
	return s.Solver.Basis()
}

// Release lets a later scenario reuse the memory of this one's instance, of which nothing may be kept.
func (s *Scenario) Release() {
	if s.built != nil {
		s.built.Release()
		s.built = nil
	}
	s.Solver.Recycle(s.matrix)
	s.matrix = nil
}

// Measured is an instance with the study's measure columns resolved in it.
type Measured struct {
	*instance.Instance
	study    *Study
	measures []*models.Measure // nil where this instance lacks one
	// Priced says that every point needs its own duals, so none may be inferred from another.
	Priced bool
}

// Measured returns the scenario's instance, for an analysis with no choices.
func (s *Scenario) Measured(ctx context.Context) (m *Measured, err error) {
	if s.built == nil {
		s.built, err = s.MeasuredAt(ctx, nil)
	}
	return s.built, err
}

func (s *Scenario) build(ctx context.Context, parameters []spreadsheet.Value) (in *instance.Instance, err error) {
	if s.study.OwnModel == nil {
		return s.study.Build(ctx, parameters)
	}
	if s.model == nil {
		if s.model, err = s.study.OwnModel(ctx, s.Number); err != nil {
			return nil, err
		}
	}
	return s.study.Builder.BuildFrom(s.model, parameters)
}

// MeasuredAt builds the scenario's instance under values of the analysis's choices.
func (s *Scenario) MeasuredAt(ctx context.Context, choices []spreadsheet.Value) (*Measured, error) {
	in, err := s.build(ctx, slices.Concat(s.vary, choices))
	if err != nil {
		return nil, err
	}
	m := &Measured{Instance: in, study: s.study, measures: make([]*models.Measure, len(s.study.Measures)), Priced: s.study.Spec.Keep.Duals}
	for i, column := range s.study.Measures {
		if column.Expression == nil {
			m.measures[i] = in.Measure(column.Measure)
		} else {
			measure, err := in.Evaluate(column.Expression)
			m.measures[i] = &measure
			if err != nil {
				return nil, err
			}
		}
		m.Priced = m.Priced || (m.measures[i] != nil && m.measures[i].PriceOf != "")
	}
	return m, nil
}

// SolveSubproblem solves a problem on the scenario's own instance, once.
func (s *Scenario) SolveSubproblem(ctx context.Context, p Subproblem) (record.Point, error) {
	m, err := s.Measured(ctx)
	if err != nil {
		return record.Point{}, err
	}
	session := s.Session(m, p.Objective, p.Sign)
	for _, limit := range p.Limits {
		session.Model.AddRow(limit.Lower, limit.Terms, limit.Upper)
		session.Limits = append(session.Limits, LimitRow{Name: limit.Name, Sign: 1})
	}
	result, err := session.Solve(ctx, p.Objective, solver.Hints{})
	if err != nil {
		return record.Point{}, err
	}
	return session.Point(ctx, result)
}
